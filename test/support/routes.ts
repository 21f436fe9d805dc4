import { RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import { DiscoveryService, MetadataScanner, ModulesContainer } from '@nestjs/core';
import { ACCESS_RULE } from '../../src/access/endpoint.js';

const pathsOf = (target) => [Reflect.getMetadata(PATH_METADATA, target) ?? []].flat();

/** Every route of the application with its access rule, those hidden from OpenAPI included. */
export function routesOf(app) {
  return new DiscoveryService(app.get(ModulesContainer)).getControllers().flatMap(({ metatype }) =>
    new MetadataScanner().getAllMethodNames(metatype.prototype).flatMap((key) => {
      const handler = metatype.prototype[key];
      const method = RequestMethod[Reflect.getMetadata(METHOD_METADATA, handler)];
      return pathsOf(metatype)
        .flatMap((base) =>
          pathsOf(handler).map((end) => `/${`${base}/${end}`.split('/').filter(Boolean).join('/')}`),
        )
        .map((path) => ({
          name: `${method} ${path}`,
          method,
          path,
          rule: Reflect.getMetadata(ACCESS_RULE, handler),
        }));
    }),
  );
}
