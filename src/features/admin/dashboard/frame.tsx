import { Button, type Element, Layout, type Page, usePage, type View } from "../../pages/kit/index.ts";

interface FrameProps {
  /** The tab that this page belongs to. */
  tab: "/admin" | "/admin/users" | "/admin/audit";
  title: string;
  lead?: View;
  children?: View;
}

export function Frame({ tab, title, lead, children }: FrameProps): Element {
  const page = usePage();
  const { t } = page;
  const tabs = {
    "/admin": t("Overview"),
    "/admin/users": t("Users"),
    "/admin/audit": t("Audit log"),
    "/account": t("Account"),
  };
  const nav = Object.entries(tabs).map(([path, label]) => (
    <a href={page.path(path)} aria-current={path === tab ? "page" : undefined}>
      {label}
    </a>
  ));
  return (
    <Layout title={title} lead={lead} width="wide" nav={nav}>
      <div class="stack admin">{children}</div>
    </Layout>
  );
}

/** Empty values are left out. */
export function withQuery(path: string, values: Record<string, string>): string {
  const query = String(new URLSearchParams(Object.entries(values).filter(([, value]) => value !== "")));
  return query ? `${path}?${query}` : path;
}

export const userPath = (page: Page, id: string): string =>
  page.path(`/admin/users/${encodeURIComponent(id)}`);

export function Pager({ nextCursor }: { nextCursor: string | null }): Element | null {
  const { t, url } = usePage();
  const isFirst = !url.searchParams.get("cursor");
  if (isFirst && nextCursor === null) return null;
  const at = (cursor: string): string =>
    withQuery(url.pathname, { ...Object.fromEntries(url.searchParams), cursor });
  return (
    <nav class="row pager" aria-label={t("Pages")}>
      {!isFirst && (
        <Button variant="secondary" href={at("")}>
          {t("First page")}
        </Button>
      )}
      {nextCursor && (
        <Button variant="secondary" href={at(nextCursor)}>
          {t("Next page")}
        </Button>
      )}
    </nav>
  );
}
