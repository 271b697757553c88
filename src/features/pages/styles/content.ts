export const CONTENT = `
.info { --tone: var(--accent); }
.success { --tone: var(--success); }
.warning { --tone: var(--warning); }
.error { --tone: var(--error); }
.alert {
  padding: 0.75rem 1rem; border: 1px solid color-mix(in srgb, var(--tone) 30%, var(--surface)); border-radius: 0.625rem;
  background: color-mix(in srgb, var(--tone) 8%, var(--surface)); color: var(--tone); font-size: 0.875rem; font-weight: 500;
}
.alert a { color: inherit; }
.badge {
  display: inline-block; padding: 0.0625rem 0.5rem; border-radius: 1rem; white-space: nowrap; vertical-align: 0.05em;
  background: color-mix(in srgb, var(--tone) 11%, var(--surface)); color: var(--tone); font-size: 0.75rem; font-weight: 600;
}
.divider { display: flex; align-items: center; gap: 0.75rem; margin-bottom: 0.375rem; color: var(--muted); font-size: 0.8125rem; }
.divider::before, .divider::after { content: ""; flex: 1; border-top: 1px solid var(--border); }
.empty { padding: 1.5rem; border: 1px dashed var(--border); border-radius: 0.625rem; color: var(--muted); text-align: center; }

.items { padding: 0; border: 1px solid var(--border); border-radius: 0.625rem; list-style: none; }
.items > li { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem 1rem; padding: 0.75rem 1rem; }
.items > li + li { border-top: 1px solid var(--border); }
.items > li > :first-child { flex: 1 1 11rem; min-width: 0; }
.item-title { font-weight: 600; }

.table { position: relative; overflow-x: auto; border: 1px solid var(--border); border-radius: 0.625rem; background: var(--surface); }
table { width: 100%; border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.625rem 1rem; text-align: start; }
th { background: color-mix(in srgb, var(--background) 60%, var(--surface)); color: var(--muted); font-size: 0.8125rem; font-weight: 600; white-space: nowrap; }
td { border-top: 1px solid var(--border); }
td time { white-space: nowrap; }
`;
