/** Gives each run its own copy of the command's modules and the user's. Libraries load once. */
export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  const run = /\?run=\d+$/.exec(context.parentURL ?? "")?.[0];
  const isLibrary = /^(?!file:)|\/node_modules\/|\/packages\/[^/]+\/dist\//.test(resolved.url);
  return run && !isLibrary ? { ...resolved, url: resolved.url + run } : resolved;
}
