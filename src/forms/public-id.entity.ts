import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Every public id ever used. It outlives its form and team, because sites may still post to it. */
@Entity('public_ids')
export class PublicIdClaim {
  @PrimaryColumn('text') public_id!: string;
  @Column('text', { collation: 'C' }) team_id!: string;
}
