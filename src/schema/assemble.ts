const INTERFACE = /^(?:extend )?interface (\w+) \{\n([\s\S]*?)\n\}$/gm;
const IMPLEMENTER = /^type (\w+) implements (\w+)/gm;

/**
 * Joins the SDL files. GraphQL makes a type repeat its interface's fields; here they are written once, on the
 * interface, and copied to the types that implement it.
 */
export function assembleSchemaText(files: string[]): string {
  const text = files.join('\n').replaceAll('\r\n', '\n');
  const parts = [...text.matchAll(INTERFACE)];
  const extensions = [...text.matchAll(IMPLEMENTER)].map(([, type, implemented]) => {
    const fields = parts.filter(([, name]) => name === implemented).map(([, , body]) => body);
    return `extend type ${type} {\n${fields.join('\n')}\n}\n`;
  });
  return [text, ...extensions].join('\n');
}
