const KEY = 'formhold-team';

// Each tab keeps its own team, so that switching in one never redirects another's changes.
let teamId = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);

export function chosenTeamId(): string | null {
  return teamId;
}

export function chooseTeam(id: string): void {
  teamId = id;
  for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, id);
}

/** Loads the app afresh, so that nothing of another team or person stays on screen or in a cache. */
export function enterApp(path: string = '/'): void {
  location.assign(`/app${path}`);
}
