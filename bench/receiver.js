// A webhook receiver. GET /count says how many deliveries came, and GET /arrivals when the latest ones did.
import { createServer } from 'node:http';

let count = 0;
let arrivals = [];

const server = createServer((request, response) => {
  if (request.method === 'GET')
    return response.end(JSON.stringify(request.url === '/count' ? count : arrivals));
  request.resume().on('end', () => {
    count++;
    arrivals = [...arrivals.slice(-99), performance.timeOrigin + performance.now()];
    response.end();
  });
}).listen(0, '127.0.0.1', () =>
  console.log(JSON.stringify({ url: `http://127.0.0.1:${server.address().port}` })),
);
