export const CONTROLS = `
.field { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0.375rem 0; }
.field > * { grid-column: 1 / -1; }
.field > label { grid-area: 1 / 1; font-size: 0.875rem; font-weight: 600; }
.field > .aside { grid-area: 1 / 2; font-size: 0.875rem; }
.aside a:not(:hover) { text-decoration: none; }
input:not([type="checkbox"], [type="radio"]), select {
  width: 100%; min-height: 2.625rem; padding: 0.5rem 0.75rem; border: 1px solid var(--outline); border-radius: 0.5rem;
  background: var(--surface); color: inherit; font: inherit; font-size: 1rem;
}
.field :is(input, select):focus-visible { outline-offset: -1px; box-shadow: 0 0 0 4px color-mix(in srgb, var(--accent) 18%, transparent); }
.field [aria-invalid] { --accent: var(--error); border-color: var(--error); }
.field-error { color: var(--error); font-size: 0.8125rem; font-weight: 500; }
.field-error p:not(:only-child) { display: list-item; margin-inline-start: 1.125rem; }
.hint { color: var(--muted); font-size: 0.8125rem; }
.hint ul { padding-inline-start: 1.125rem; }
.checkbox { display: flex; align-items: center; gap: 0.5rem; justify-self: start; min-height: 1.5rem; font-size: 0.875rem; }
.checkbox input { width: 1.0625rem; height: 1.0625rem; margin: 0; flex: none; accent-color: var(--accent); }

.button {
  display: inline-flex; align-items: center; justify-content: center; gap: 0.5rem; justify-self: start;
  min-height: 2.5rem; padding: 0.4rem 1rem; border: 1px solid transparent; border-radius: 0.5rem;
  font: inherit; font-size: 0.875rem; font-weight: 600; text-align: center; text-decoration: none; cursor: pointer;
}
.button svg { width: 1.125rem; height: 1.125rem; flex: none; }
.button:disabled { opacity: 0.6; cursor: default; }
.narrow main .button:not(.link) { width: 100%; min-height: 2.75rem; font-size: 0.9375rem; }
.button.primary { background: var(--accent); color: var(--on-accent); }
.button.primary:hover { background: color-mix(in srgb, var(--accent) 86%, var(--text)); }
.button.secondary, .button.danger { border-color: color-mix(in srgb, currentColor 26%, var(--surface)); background: var(--surface); color: var(--text); }
.button.danger { color: var(--error); }
.button.secondary:hover, .button.danger:hover { background: color-mix(in srgb, currentColor 6%, var(--surface)); }
.button.link { min-height: 1.5rem; padding: 0; background: none; color: var(--accent); font: inherit; text-decoration: underline; text-underline-offset: 0.2em; }
:is(.items, td, header) .button { min-height: 2.125rem; padding-block: 0.2rem; white-space: nowrap; }
footer .button { justify-self: center; }
summary { color: var(--accent); cursor: pointer; }
details[open] > summary { margin-bottom: 0.75rem; }
`;
