import { type ReactNode, useEffect, useRef } from "react";

interface Props {
  title: string;
  picture?: ReactNode;
  text?: ReactNode;
  children?: ReactNode;
  /** The main action, on Space. */
  main?: ReactNode;
  others?: ReactNode;
}

/** Takes the focus as it appears, so that it is read aloud and Space means the main action. */
export function Title({ children, className }: { children: string; className?: string }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus({ preventScroll: true }), []);
  return (
    <h1 ref={heading} tabIndex={-1} className={className}>
      {children}
    </h1>
  );
}

/** One task, in the middle. A new title is a new screen, whose buttons start out guarded. */
export function Screen({ title, picture, text, children, main, others }: Props) {
  return (
    <div className="screen" key={title}>
      {picture && <div className="picture">{picture}</div>}
      <div className="words">
        <Title>{title}</Title>
        {text && <p>{text}</p>}
      </div>
      {children}
      {(main || others) && (
        <div className="actions">
          {main}
          {others && <div className="other-actions">{others}</div>}
        </div>
      )}
    </div>
  );
}
