import type { ComponentProps } from "react";

interface Look {
  /** `danger` is red, which is kept for stopping and for what cannot be undone. */
  variant?: "primary" | "secondary" | "quiet" | "danger";
  size?: "small" | "medium" | "large";
}

/** The classes of a button, for a link that should look like one. */
export function buttonClass({ variant = "secondary", size = "medium" }: Look = {}): string {
  return `button button-${variant} button-${size}`;
}

export function Button({
  variant,
  size,
  className = "",
  ...rest
}: Look & ComponentProps<"button">) {
  return (
    <button type="button" className={`${buttonClass({ variant, size })} ${className}`} {...rest} />
  );
}
