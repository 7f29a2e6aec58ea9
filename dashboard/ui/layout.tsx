import { type ReactNode, useEffect, useId } from "react";

interface PageProps {
  /** Plain text, already tamed. */
  title: string;
  heading?: ReactNode;
  lead?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Page({ title, heading, lead, actions, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Cadastre`;
  }, [title]);
  return (
    <>
      <div className="page-head">
        <div>
          <h1>{heading ?? <bdi>{title}</bdi>}</h1>
          {lead && <div className="lead">{lead}</div>}
        </div>
        {actions}
      </div>
      {children}
    </>
  );
}

interface PanelProps {
  title: string;
  /** Lets a link jump here. */
  anchor?: string;
  note?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Panel({ title, anchor, note, actions, children }: PanelProps): ReactNode {
  const id = useId();
  return (
    <section id={anchor} className="panel" aria-labelledby={id}>
      <div className="panel-head">
        <h2 id={id}>{title}</h2>
        {note && <span className="muted">{note}</span>}
        {actions && <div className="actions">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

/** Labelled values: a strip of headline figures, or a list of facts. */
export function Facts({ strip, children }: { strip?: boolean; children: ReactNode }): ReactNode {
  return <dl className={strip ? "strip" : "facts"}>{children}</dl>;
}

export function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{children ?? "–"}</dd>
    </div>
  );
}

export type Tone = "good" | "warn" | "bad" | "info" | "plain";

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {children}
    </div>
  );
}
