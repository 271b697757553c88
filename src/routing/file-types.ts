/** How each type of file starts; "?" stands for any byte. */
const FORMATS = {
  "image/png": { extension: "png", starts: ["\x89PNG\r\n\x1a\n"] },
  "image/jpeg": { extension: "jpg", starts: ["\xff\xd8\xff"] },
  "image/gif": { extension: "gif", starts: ["GIF87a", "GIF89a"] },
  "image/webp": { extension: "webp", starts: ["RIFF????WEBP"] },
  "image/avif": { extension: "avif", starts: ["????ftypavif", "????ftypavis"] },
  "application/pdf": { extension: "pdf", starts: ["%PDF-"] },
  "application/zip": { extension: "zip", starts: ["PK\x03\x04"] },
  "text/plain": { extension: "txt", starts: [] },
} satisfies Record<string, { extension: string; starts: string[] }>;

/** The types that can be told from a file's content. SVG and HTML are only ever `text/plain`. */
export type FileType = keyof typeof FORMATS;

export const FILE_TYPES = Object.keys(FORMATS) as FileType[];

export const extensionOf = (type: FileType): string => FORMATS[type].extension;

function startsWith(bytes: Uint8Array, start: string): boolean {
  return [...start].every((char, index) => char === "?" || bytes[index] === char.charCodeAt(0));
}

function isText(bytes: Uint8Array): boolean {
  try {
    return !new TextDecoder("utf-8", { fatal: true }).decode(bytes).includes("\0");
  } catch {
    return false;
  }
}

export function typeOfContent(bytes: Uint8Array): FileType | undefined {
  const signed = FILE_TYPES.find((type) => FORMATS[type].starts.some((start) => startsWith(bytes, start)));
  return signed ?? (isText(bytes) ? "text/plain" : undefined);
}
