import { ChevronLeft, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import { type ReactNode, useId } from "react";
import { Link } from "react-router";
import type { Tone } from "../../ui";

interface Titled {
  title: string;
  actions?: ReactNode;
  children?: ReactNode;
}

export function PageHeader(props: Titled & { back?: { to: string; label: string } }) {
  return (
    <div className="page-header">
      <title>{`${props.title} · MyoRehab`}</title>
      <div>
        {props.back && (
          <Link className="back" to={props.back.to}>
            <ChevronLeft size={16} />
            {props.back.label}
          </Link>
        )}
        <h1>{props.title}</h1>
        {props.children && <div className="row soft">{props.children}</div>}
      </div>
      <div className="row">{props.actions}</div>
    </div>
  );
}

export function Card({
  title,
  actions,
  children,
  className = "",
}: Titled & { className?: string }) {
  const id = useId();
  return (
    <section className={`card ${className}`} aria-labelledby={id}>
      <div className="row spread">
        <h2 id={id}>{title}</h2>
        <div className="row">{actions}</div>
      </div>
      {children}
    </section>
  );
}

export function Empty({ icon: Icon, title, children }: Titled & { icon: LucideIcon }) {
  return (
    <div className="empty">
      <span className="medallion tone-primary">
        <Icon />
      </span>
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Notice({ tone = "attention", children }: { tone?: Tone; children: ReactNode }) {
  const urgent = tone === "attention" || tone === "danger";
  return (
    <div className={`notice tone-${tone}`} role={urgent ? "alert" : "status"}>
      {urgent ? <TriangleAlert size={18} /> : <Info size={18} />}
      <div>{children}</div>
    </div>
  );
}

/** Labelled values: `facts` as a list, `figures` as large numbers. */
export function Values(props: { look: "facts" | "figures"; items: [string, ReactNode][] }) {
  return (
    <dl className={props.look}>
      {props.items.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Table(props: { label: string; columns: string[]; children: ReactNode }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table must scroll by keyboard
    <section className="table" aria-label={`Table of ${props.label.toLowerCase()}`} tabIndex={0}>
      <table aria-label={props.label}>
        <thead>
          <tr>
            {props.columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{props.children}</tbody>
      </table>
    </section>
  );
}
