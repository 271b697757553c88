export const STYLES = `
h1 { overflow-wrap: anywhere; }
.admin .columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr)); gap: 1.125rem; }
.admin .figures { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1.125rem; }
.admin .figures .card { display: grid; align-content: space-between; padding-block: 1.125rem; }
.admin dt { color: var(--muted); font-size: 0.875rem; }
.admin .figures dd { font-size: 1.625rem; font-weight: 650; letter-spacing: -0.02em; }
.admin .facts { display: grid; gap: 0.5rem; font-size: 0.875rem; }
.admin .facts > div { display: grid; grid-template-columns: 6.5rem minmax(0, 1fr); gap: 0.5rem; }
.admin .items > li > :first-child { flex-basis: 8rem; }

.admin .filters .field { flex: 1 1 9.5rem; }
.admin search .field { max-width: 26rem; }
.admin .filters label .muted { display: none; }
.admin .filters :is(.button, input, select) { height: 2.625rem; }
.admin .downloads { gap: 0.375rem 1.25rem; font-size: 0.875rem; }
.admin .pager { justify-content: end; }
.admin td a:not(:hover) { text-decoration: none; }
.admin :is(.who, .what) { display: grid; justify-items: start; min-width: 13rem; overflow-wrap: anywhere; }
.admin :is(.who > a, .what > :first-child) { font-weight: 550; }

.admin .chart { padding: 0.5rem 0 0 2.25rem; direction: ltr; }
.admin .plot { display: block; width: 100%; height: 12rem; margin-bottom: 2.5rem; overflow: visible; }
.admin .plot line { stroke: var(--border); shape-rendering: crispEdges; }
.admin .plot text { fill: var(--muted); font-size: 0.75rem; }
.admin .sign_ups { fill: var(--success); }
.admin .sign_ins { fill: var(--accent); }
.admin .failed_sign_ins { fill: url(#stripes); }
.admin pattern { fill: var(--error); }
.admin .legend { display: flex; flex-wrap: wrap; gap: 0.25rem 1.25rem; padding: 0; color: var(--muted); font-size: 0.8125rem; list-style: none; }
.admin .legend li { display: flex; align-items: center; gap: 0.4rem; }

@media (width < 46rem) {
  body:has(.admin) > header nav { flex: 1 0 100%; justify-content: space-between; gap: 0; font-size: 0.875rem; }
  body:has(.admin) > header nav > a { padding-inline: 0.55rem; }
  .admin .figures .card { padding: 1rem; }
  .admin .figures dt { font-size: 0.8125rem; }
  .admin table:has(.what) tr > :last-child { display: none; }
}
@media (width >= 46rem) {
  .admin .what .when { display: none; }
  .admin .figures { grid-template-columns: repeat(4, minmax(0, 1fr)); }
  .admin .figures .card { padding-inline: 1.75rem; }
}
`;
