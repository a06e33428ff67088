/** Text labels of parts, sections and materials, as the ids -1, -2, ... */
export class Labels {
  readonly names: string[] = [];
  readonly #ids = new Map<string, number>();

  find(label: string): number | undefined {
    return this.#ids.get(label.toUpperCase());
  }

  idOf(label: string): number {
    const id = this.find(label) ?? -this.names.push(label);
    this.#ids.set(label.toUpperCase(), id);
    return id;
  }

  has(id: number): boolean {
    return Number.isInteger(id) && -id <= this.names.length;
  }
}
