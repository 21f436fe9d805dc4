// The reference: a Nest route on Express that parses the body and does nothing.
import 'reflect-metadata';
import { Body, Controller, HttpCode, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

class BareController {
  submit() {
    return { ok: true };
  }
}
class BareModule {}

const { prototype } = BareController;
Body()(prototype, 'submit', 0);
Reflect.decorate(
  [Post('f/:id'), HttpCode(200)],
  prototype,
  'submit',
  Object.getOwnPropertyDescriptor(prototype, 'submit'),
);
Controller()(BareController);
Module({ controllers: [BareController] })(BareModule);

const app = await NestFactory.create(BareModule, { logger: false });
await app.listen(0, '127.0.0.1');
console.log(JSON.stringify({ url: await app.getUrl() }));
