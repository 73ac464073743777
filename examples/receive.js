// Accepts XML with exactly one CVSS 3.1 score in it, and answers with its vector or issues: node examples/receive.js PORT
import { createServer } from 'node:http';
import { validate } from 'cvss-interchange';

const server = createServer(async (request, response) => {
  try {
    // A body of more than 1 MiB is refused without being read to its end.
    const body = request.iterator({ destroyOnReturn: false });
    const { valid, issues, vector } = await validate(body, { embedded: true, system: '3.1' });
    response.writeHead(valid ? 200 : 422, { 'content-type': 'application/json', connection: 'close' });
    response.end(JSON.stringify({ valid, issues, vector }));
  } catch {
    // The sender hung up.
    response.destroy();
  }
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
