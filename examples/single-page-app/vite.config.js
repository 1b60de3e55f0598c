// The port is part of the redirect address, so Vite must not move to another.
export default {
  server: { host: "127.0.0.1", port: Number(process.env.PORT ?? 5173), strictPort: true },
};
