/// <reference path="./saxen.d.ts" />

export type Attributes = Readonly<Record<string, string | undefined>>;

/** What to do at each element, by its name without a prefix. `text` is all since the last opening. */
export interface Visitor {
  open?(name: string, attributes: () => Attributes): void;
  close?(name: string, text: string): void;
}

export type Walk = (bytes: Uint8Array | undefined, visitor: Visitor) => void;

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** A streaming reader, so that a large sheet is never held as a tree. It expands no entity of the file's. */
export async function xmlWalker(): Promise<Walk> {
  const { Parser } = await import("saxen");
  return (bytes, { open, close }) => {
    if (!bytes) return;
    const parser = new Parser();
    let text = "";
    parser.on("openTag", (name, attributes, decode) => {
      text = "";
      open?.(local(name), () =>
        Object.fromEntries(
          Object.entries(attributes()).map(([key, value]) => [local(key), decode(value)]),
        ),
      );
    });
    parser.on("text", (piece, decode) => {
      text += decode(piece);
    });
    parser.on("cdata", (piece) => {
      text += piece;
    });
    parser.on("closeTag", (name) => close?.(local(name), text));
    parser.on("error", (error) => {
      throw error;
    });
    parser.parse(new TextDecoder().decode(bytes));
  };
}
