import { Module } from '@nestjs/common';
import { MeController } from './me.controller.js';
import { MembersService } from './members.service.js';
import { TeamsController } from './teams.controller.js';
import { TeamsService } from './teams.service.js';

@Module({ controllers: [MeController, TeamsController], providers: [TeamsService, MembersService] })
export class TeamsModule {}
