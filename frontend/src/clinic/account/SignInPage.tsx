import type { Me } from "../../api/server.gen";
import { Logo } from "../../ui";
import { http } from "../api";
import { Form, Input } from "../parts/Form";
import { Notice } from "../parts/layout";

interface Props {
  /** Whose sign-in has ended on this page. */
  previous: Me | null;
  onSignedIn: (me: Me) => void;
}

export function SignInPage({ previous, onSignedIn }: Props) {
  return (
    <main className="sign-in">
      <title>Sign in · MyoRehab</title>
      <Logo />
      <div className="card">
        <div>
          <h1>Sign in</h1>
          <p className="soft">For patients, therapists and clinic staff.</p>
        </div>
        {previous && (
          <Notice tone="primary">
            Your sign-in has ended. Sign in again to carry on where you were.
          </Notice>
        )}
        <Form
          submit="Sign in"
          send={(value) =>
            http.POST("/api/v1/auth/login", {
              body: { email: value("email"), password: value("password") },
            })
          }
          onDone={onSignedIn}
        >
          <Input
            name="email"
            label="Email"
            inputMode="email"
            autoComplete="username"
            autoCapitalize="none"
            defaultValue={previous?.email}
            required
          />
          <Input
            name="password"
            label="Password"
            type="password"
            autoComplete="current-password"
            required
          />
        </Form>
      </div>
      <p className="soft">Cannot sign in? Ask your clinic for help.</p>
    </main>
  );
}
