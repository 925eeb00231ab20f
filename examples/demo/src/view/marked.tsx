import type { Mark } from 'neartime';

/** A text with its matches marked. The pieces are plain text, so markup in a document never becomes HTML. */
export function Marked({ text, marks }: { text?: string; marks?: readonly Mark[] }) {
  return marks?.map((piece, i) => (piece.match ? <mark key={i}>{piece.text}</mark> : piece.text)) ?? text;
}
