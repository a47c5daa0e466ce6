import logo from "./logo.svg";

export function Logo() {
  return (
    <span className="logo">
      <img src={logo} alt="" />
      MyoRehab
    </span>
  );
}
