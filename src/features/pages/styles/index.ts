import type { PagesOptions, Palette } from "../options.ts";
import { CONTENT } from "./content.ts";
import { CONTROLS } from "./controls.ts";
import { LAYOUT } from "./layout.ts";

const LIGHT = {
  accent: "#4f46e5",
  onAccent: "#ffffff",
  background: "#f5f6f9",
  surface: "#ffffff",
  text: "#171a23",
  muted: "#5a6172",
  border: "#e1e4eb",
  outline: "#8b92a3",
  success: "#13693a",
  warning: "#854d0e",
  error: "#b42318",
};

const DARK: typeof LIGHT = {
  accent: "#a5adff",
  onAccent: "#12142b",
  background: "#0e1016",
  surface: "#181b24",
  text: "#eceef4",
  muted: "#a3aabb",
  border: "#2b303d",
  outline: "#666e82",
  success: "#6fdc9f",
  warning: "#f3c969",
  error: "#ff9d94",
};

function variables(defaults: Palette, chosen: Palette = {}): string {
  const declarations = Object.entries(defaults).map(([name, color]) => {
    const property = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return `--${property}: ${chosen[name as keyof Palette] ?? color};`;
  });
  return `:root { ${declarations.join(" ")} }`;
}

export function stylesheet(colors: PagesOptions["colors"] = {}): string {
  const dark = `@media (prefers-color-scheme: dark) { ${variables(DARK, colors.dark)} }`;
  return [variables(LIGHT, colors.light), dark, LAYOUT, CONTROLS, CONTENT].join("\n");
}
