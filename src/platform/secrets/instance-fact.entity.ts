import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What is true of the whole installation, such as the fingerprint of its secret. */
@Entity('instance_facts')
export class InstanceFact {
  @PrimaryColumn('text') name!: string;
  @Column('text') value!: string;
}
