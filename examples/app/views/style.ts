export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f9, #0e1016); --card: light-dark(#fff, #181b24); --line: light-dark(#e1e4eb, #2b303d);
  --text: light-dark(#171a23, #eceef4); --muted: light-dark(#5a6172, #a3aabb); --accent: light-dark(#4f46e5, #a5adff);
  --good: light-dark(#13693a, #6fdc9f); --bad: light-dark(#b42318, #ff9d94);
}
* { box-sizing: border-box; margin: 0; }
body {
  max-width: 44rem; margin: auto; padding: 1.5rem 1rem; background: var(--page); color: var(--text);
  font: 1rem/1.55 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { font-size: 1.5rem; line-height: 1.25; letter-spacing: -0.02em; }
h2 { font-size: 1.1875rem; line-height: 1.3; }
a { color: var(--accent); }
h2 a, header a { color: inherit; text-decoration: none; }
h2 a:hover, header a:hover { text-decoration: underline; }
header, nav, .actions, .byline, .profile { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem; }
header { justify-content: space-between; margin-bottom: 2rem; }
nav, .profile { gap: 1rem; }
.brand { font-size: 1.25rem; font-weight: 700; letter-spacing: -0.02em; }
main, .card, .field { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; }
.card { padding: 1.5rem; border: 1px solid var(--line); border-radius: 0.875rem; background: var(--card); }
article.card { gap: 0.75rem; }
.body { white-space: pre-wrap; }
.excerpt { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; overflow: hidden; }
.byline, .empty { color: var(--muted); font-size: 0.875rem; }
.empty { padding: 2rem; border: 1px dashed var(--muted); border-radius: 0.875rem; text-align: center; }
.flash { padding: 0.75rem 1rem; border: 1px solid; border-radius: 0.625rem; background: var(--card); color: var(--good); }
.avatar {
  display: grid; place-items: center; width: 2em; height: 2em; border-radius: 50%; object-fit: cover;
  background: var(--line); color: var(--text); font-weight: 600; text-transform: uppercase;
}
.profile .avatar { font-size: 1.75rem; }
.profile p { display: grid; flex: 1 1 10rem; }
.field { gap: 0.375rem; }
label { font-size: 0.875rem; font-weight: 600; }
input, textarea { padding: 0.5rem 0.75rem; border: 1px solid var(--muted); border-radius: 0.5rem; background: none; font: inherit; }
input[type="file"] { flex: 1 1 10rem; min-width: 0; border-color: var(--line); font-size: 0.875rem; }
.error { color: var(--bad); font-size: 0.875rem; }
.error:empty, .actions:empty { display: none; }
.button {
  justify-self: start; padding: 0.5rem 1rem; border: 1px solid transparent; border-radius: 0.5rem; cursor: pointer;
  background: var(--accent); color: var(--card); font: 600 0.875rem/1.5 system-ui, sans-serif; text-decoration: none;
}
.quiet { border-color: var(--line); background: none; color: var(--text); }
.danger { color: var(--bad); }
`;
