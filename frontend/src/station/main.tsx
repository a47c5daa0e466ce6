import { createRoot } from "react-dom/client";
import "../ui/theme.css";
import "./styles/layout.css";
import "./styles/parts.css";
import "./styles/screens.css";
import { wakeAudio } from "../games/sounds";
import { connect } from "./agent";
import { Station } from "./Station";

connect();
// Browsers allow sound only after the first touch or key.
addEventListener("keydown", wakeAudio);
addEventListener("pointerup", wakeAudio);

const root = document.getElementById("root");
if (root) createRoot(root).render(<Station />);
