import type { FormState, Page } from "doorward/routing";
import type { FC } from "hono/jsx";
import { useRequestContext } from "hono/jsx-renderer";
import type { BlogEnv, Post } from "../blog.ts";
import { Avatar, url } from "./layout.tsx";

const Byline: FC<{ post: Post }> = ({ post: { author, createdAtMs } }) => (
  <p class="byline">
    <Avatar name={author.name ?? "Anonymous"} picture={author.picture} />
    {author.name ?? "Anonymous"} ·{" "}
    {new Date(createdAtMs).toLocaleDateString("en", { dateStyle: "long", timeZone: "UTC" })}
  </p>
);

export const PostList: FC<{ heading: string; page: Page<Post> }> = ({ heading, page }) => (
  <>
    <h1>{heading}</h1>
    {page.data.length === 0 && <p class="empty">There are no posts here yet.</p>}
    {page.data.map((post) => (
      <article class="card">
        <h2>
          <a href={url("posts.show", { id: post.id })}>{post.title}</a>
        </h2>
        <p class="excerpt">{post.body.slice(0, 400)}</p>
        <Byline post={post} />
      </article>
    ))}
    <p class="actions">
      {page.previous && <a href={page.previous}>Newer posts</a>}
      {page.next && <a href={page.next}>Older posts</a>}
    </p>
  </>
);

export const PostPage: FC<{ post: Post }> = ({ post }) => (
  <article class="card">
    <h1>{post.title}</h1>
    <Byline post={post} />
    <p class="body">{post.body}</p>
    {useRequestContext<BlogEnv>().var.auth.can("posts:change", post) && (
      <form class="actions" method="post" action={url("posts.destroy", { id: post.id })}>
        <input type="hidden" name="_method" value="DELETE" />
        <a class="button quiet" href={url("posts.edit", { id: post.id })}>
          Edit
        </a>
        <button class="button quiet danger" type="submit">
          Delete
        </button>
      </form>
    )}
  </article>
);

export const FieldErrors: FC<{ form: FormState; name: string }> = ({ form, name }) => (
  <p class="error" id={`${name}-errors`}>
    {form.errors[name]?.join(" ")}
  </p>
);

export const PostForm: FC<{ form: FormState; post?: Post }> = ({ form, post }) => (
  <form class="card" method="post" action={post ? url("posts.update", { id: post.id }) : url("posts.store")}>
    {post && <input type="hidden" name="_method" value="PUT" />}
    <h1>{post ? "Edit your post" : "Write a post"}</h1>
    <div class="field">
      <label for="title">Title</label>
      <input id="title" name="title" value={form.old.title ?? post?.title} aria-describedby="title-errors" />
      <FieldErrors form={form} name="title" />
    </div>
    <div class="field">
      <label for="body">Text</label>
      <textarea id="body" name="body" rows={12} aria-describedby="body-errors">
        {form.old.body ?? post?.body}
      </textarea>
      <FieldErrors form={form} name="body" />
    </div>
    <button class="button" type="submit">
      {post ? "Save" : "Publish"}
    </button>
  </form>
);
