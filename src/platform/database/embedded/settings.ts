const SETTINGS = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  max_connections: '200',
  fsync: 'on',
  synchronous_commit: 'on',
  timezone: 'UTC',
  jit: 'off',
  io_method: 'sync',
  // Parallel queries need more of /dev/shm than a container has by default.
  max_parallel_workers_per_gather: '0',
  log_timezone: 'UTC',
  log_destination: 'stderr',
  logging_collector: 'off',
  log_checkpoints: 'off',
  // Statement errors quote values even in their first line. This level ranks above them and below FATAL.
  log_min_messages: 'log',
  log_error_verbosity: 'terse',
  log_min_error_statement: 'panic',
  log_parameter_max_length: '0',
  log_parameter_max_length_on_error: '0',
  shared_buffers: '64MB',
  work_mem: '8MB',
  maintenance_work_mem: '64MB',
  wal_buffers: '4MB',
  min_wal_size: '32MB',
  max_wal_size: '512MB',
};

/** Settings go on the command line, so each release applies its own to an existing cluster. */
export function settingArguments(extra: Record<string, string>): string[] {
  return Object.entries({ ...extra, ...SETTINGS }).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
}
