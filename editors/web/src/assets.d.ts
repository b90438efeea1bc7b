// The build reads these files as text.

declare module "*.ml" {
  const text: string;
  export default text;
}

declare module "*.hml" {
  const text: string;
  export default text;
}
