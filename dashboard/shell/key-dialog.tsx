import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useRef } from "react";
import { type Access, readAccess } from "../api/access.ts";
import { useSession } from "../api/session.tsx";
import { submitted } from "../ui/controls.tsx";
import { keyDialogId } from "../ui/kyc.tsx";
import { Badge, Fact, Facts } from "../ui/layout.tsx";
import { Failure } from "../ui/states.tsx";

const roleTexts = [
  ["CHAIN_READ", "Tokens, holders, markets and claims"],
  ["KYC_READ", "KYC badges, filters and discrepancies"],
  ["PERSONAL_DATA", "Names, on request. Each read is audited"],
] as const;

export function KeyDialog({ access }: { access: Access | undefined }): ReactNode {
  const { key, setKey } = useSession();
  const dialog = useRef<HTMLDialogElement>(null);
  const close = (): void => dialog.current?.close();
  const trying = useMutation({
    async mutationFn(candidate: string): Promise<void> {
      if (!/^[!-~]{1,200}$/.test(candidate))
        throw new Error("That is not an API key. Paste the whole secret.");
      await readAccess(candidate);
      close();
      setKey(candidate);
    },
  });
  return (
    <dialog id={keyDialogId} ref={dialog} aria-label="API key">
      <form onSubmit={(event) => trying.mutate(submitted(event)("secret"))}>
        <h2>API key</h2>
        <p className="muted">It is kept until this tab closes, and sent only to this gateway.</p>
        <label className="field">
          <span>Secret</span>
          <input name="secret" type="password" autoComplete="off" required />
        </label>
        {trying.error && <Failure error={trying.error} />}
        <Facts>
          {roleTexts.map(([role, text]) => (
            <Fact key={role} label={role}>
              {text} {access?.roles.includes(role) && <Badge tone="good">Granted</Badge>}
            </Fact>
          ))}
        </Facts>
        <div className="actions">
          {key && (
            <button type="button" onClick={() => setKey(null)}>
              Forget key
            </button>
          )}
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button type="submit" className="primary" aria-busy={trying.isPending}>
            Use key
          </button>
        </div>
      </form>
    </dialog>
  );
}
