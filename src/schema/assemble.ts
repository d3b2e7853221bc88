const INTERFACE = /^(?:extend )?interface Dataset \{\n([\s\S]*?)\n\}$/gm;

/**
 * Joins the SDL files. GraphQL makes a type repeat its interface's fields; here they are written once, on `Dataset`,
 * and copied to the two types that implement it.
 */
export function assembleSchemaText(files: string[]): string {
  const text = files.join('\n').replaceAll('\r\n', '\n');
  const fields = [...text.matchAll(INTERFACE)].map(([, body]) => body).join('\n');
  return `${text}\nextend type Sample {\n${fields}\n}\nextend type Upload {\n${fields}\n}\n`;
}
