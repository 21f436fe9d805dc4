// A field named "action", "elements" or "reset" hides the form's own property, so those are never read from it.
export function controlsNamed(form: HTMLFormElement, name: string): HTMLElement[] {
  const controls = Reflect.get<HTMLFormElement, 'elements'>(HTMLFormElement.prototype, 'elements', form);
  return Array.from(controls).filter((control) => {
    const own = control.getAttribute('name');
    return own === name || own?.replace(/\[\d*\]$/, '') === name;
  }) as HTMLElement[];
}
