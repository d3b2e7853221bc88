import { readFileSync } from 'node:fs';

export function client(url, headers = {}) {
  const request = async (query, variables) => {
    const body = JSON.stringify({ query, variables });
    return (
      await fetch(`${url}/graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body,
      })
    ).json();
  };
  const query = async (text, variables) => {
    const { data, errors } = await request(text, variables);
    if (errors) throw Object.assign(new Error(errors[0].message), { code: errors[0].extensions.code });
    return data;
  };
  /** The first error, as { code, message }; null if there was none. */
  const refusal = async (text, variables) => {
    const { errors } = await request(text, variables);
    return errors ? { code: errors[0].extensions.code, message: errors[0].message } : null;
  };
  const sendBytes = async (body) => {
    const answer = await (await fetch(`${url}/files`, { method: 'POST', body, headers })).json();
    if (answer.errors) throw Object.assign(new Error(answer.errors[0].message), answer.errors[0].extensions);
    return { fileId: answer.id };
  };
  const upload = async (input, fields = 'id') =>
    (await query(`mutation ($input: UploadInput!) { createUpload(input: $input) { ${fields} } }`, { input }))
      .createUpload;
  const select = async (id, fields) =>
    (await query(`{ found: ${id.startsWith('up_') ? 'upload(id' : 'sample(accession'}: "${id}") { ${fields} } }`))
      .found;
  return { url, request, query, refusal, sendBytes, sendFile: (path) => sendBytes(readFileSync(path)), upload, select };
}
