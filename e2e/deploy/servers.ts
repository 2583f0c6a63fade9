const listening = 'Number(process.env.PORT), process.env.HOST';

/** A hub's `server` option for each framework. Each marks its requests, as a sign-in would. */
export const SERVERS = {
  Express: `async server(esmx) {
    const app = (await import('express')).default();
    app.use((req, res, next) => ((req.framework = 'Express'), next())).use(esmx.handler);
    app.listen(${listening}, (error) => { if (error) throw error; });
  }`,
  Fastify: `async server(esmx) {
    const app = (await import('fastify')).default();
    app.setNotFoundHandler((request, reply) => {
      reply.hijack();
      esmx.handler(Object.assign(request.raw, { framework: 'Fastify' }), reply.raw);
    });
    await app.listen({ port: Number(process.env.PORT), host: process.env.HOST });
  }`,
  Hono: `async server(esmx) {
    const { Hono } = await import('hono');
    const { serve } = await import('@hono/node-server');
    const { RESPONSE_ALREADY_SENT } = await import('@hono/node-server/utils/response');
    const app = new Hono().all('*', ({ env: { incoming, outgoing } }) => {
      esmx.handler(Object.assign(incoming, { framework: 'Hono' }), outgoing);
      return RESPONSE_ALREADY_SENT;
    });
    serve({ fetch: app.fetch, port: Number(process.env.PORT), hostname: process.env.HOST });
  }`,
  Koa: `async server(esmx) {
    const app = new (await import('koa')).default();
    app.use((ctx) => {
      ctx.respond = false;
      ctx.status = 200;
      esmx.handler(Object.assign(ctx.req, { framework: 'Koa' }), ctx.res);
    });
    app.listen(${listening});
  }`,
};
