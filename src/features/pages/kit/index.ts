export { Alert, Alternatives, Badge, Item, Section, Table, Time } from "./content.tsx";
export { Button, Checkbox, EmailField, Field, Form, WhenFresh } from "./form.tsx";
export { Departure, Layout, Script } from "./layout.tsx";
export { type Notice, redirectWithNotice } from "./notice.ts";
export type { Page } from "./page.ts";
export {
  type FeatureWithPages,
  type Forms,
  hasPages,
  type Outcome,
  type PageDefinition,
  type PageParts,
  type PageSection,
  type Subject,
  type View,
} from "./parts.ts";
export { type Element, usePage } from "./rendering.ts";
