import { KeyRound, LogOut } from "lucide-react";
import { useState } from "react";
import { useNavigate } from "react-router";
import type { Me } from "../../api/server.gen";
import { Button } from "../../ui";
import { api, http } from "../api";
import { DialogButton } from "../parts/Dialog";
import { Form, Input, NewPassword } from "../parts/Form";
import { SIGNED_OUT } from "../parts/LeaveGuard";
import { Notice } from "../parts/layout";
import { forgetMe } from "./SignInGate";

export function AccountActions({ me }: { me: Me }) {
  const navigate = useNavigate();
  const signOut = api.useMutation("post", "/api/v1/auth/logout", {
    onSuccess() {
      forgetMe();
      navigate("/", { state: SIGNED_OUT });
    },
  });
  return (
    <div className="row account">
      <span className="soft">{me.name}</span>
      <DialogButton
        variant="quiet"
        size="small"
        title="Change password"
        label={
          <>
            <KeyRound /> Change password
          </>
        }
      >
        {() => <PasswordForm />}
      </DialogButton>
      <Button variant="quiet" size="small" onClick={() => signOut.mutate({})}>
        <LogOut /> Sign out
      </Button>
      {signOut.isError && <Notice>You are still signed in: the server did not answer.</Notice>}
    </div>
  );
}

function PasswordForm() {
  const [changed, setChanged] = useState(false);
  if (changed) {
    return (
      <Notice tone="good">Your password is changed. You are signed out everywhere else.</Notice>
    );
  }
  return (
    <Form
      submit="Save password"
      send={(value) =>
        http.POST("/api/v1/me/password", {
          body: {
            current_password: value("current_password"),
            new_password: value("new_password"),
          },
        })
      }
      onDone={() => setChanged(true)}
    >
      <Input
        name="current_password"
        label="Current password"
        type="password"
        autoComplete="current-password"
        required
      />
      <NewPassword name="new_password" label="New password" />
    </Form>
  );
}
