export { Badge, type Tone } from "./Badge";
export { Button, buttonClass } from "./Button";
export { displayValue, formatDuration, formatQuantity } from "./format";
export { Logo } from "./Logo";
export { Spinner } from "./Spinner";
