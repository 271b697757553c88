// Node finds packages upwards from the importing file, so tests reach this package's through here.
export { default as axe } from "axe-core";
export { default as Provider } from "oidc-provider";
export { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
