import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { BrowserRouter } from "react-router";
import "../ui/theme.css";
import "./styles/layout.css";
import "./styles/content.css";
import "./styles/forms.css";
import { SignInGate } from "./account/SignInGate";
import { queries } from "./api";
import { Site } from "./Site";

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={queries}>
      <BrowserRouter>
        <SignInGate>{(me) => <Site me={me} />}</SignInGate>
      </BrowserRouter>
    </QueryClientProvider>
  </StrictMode>,
);
