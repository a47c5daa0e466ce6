import { TriangleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { Button } from "../../ui";
import { Empty } from "./layout";

/** Keeps a fault in one part from blanking the rest, such as the stop button. */
export class ErrorBoundary extends Component<{ children: ReactNode }> {
  state = { failed: false };

  static getDerivedStateFromError() {
    return { failed: true };
  }

  render() {
    if (!this.state.failed) return this.props.children;
    return (
      <Empty icon={TriangleAlert} title="This could not be shown">
        <Button onClick={() => location.reload()}>Reload the page</Button>
      </Empty>
    );
  }
}
