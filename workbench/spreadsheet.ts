// The one workbook that Univer has open: replacing it, watching it and taking it out as data.
import { FormulaDataModel, type FWorkbook, IFunctionService } from "@univerjs/preset-sheets-core";
import { CommandType, type FUniver, ICommandService, type IWorkbookData, type Univer } from "@univerjs/presets";
import { localAddress } from "../taskpane/sheet/address.js";
import type { FunctionHost } from "./function-host.js";
import { type Calculated, cellsOf, type Snapshot } from "./snapshot.js";
import { cellWithSpill, spillsOf } from "./univer-spills.js";

const POLL_MS = 50;

export class Spreadsheet {
  private current?: FWorkbook;
  private opened = 0;
  /** Set once Univer has started, which it does with its first workbook. */
  host?: FunctionHost;

  constructor(
    private readonly univer: Univer,
    private readonly api: FUniver,
  ) {}

  get book(): FWorkbook {
    return this.current!;
  }

  /** Replaces the workbook. If Univer cannot take the new one, this throws and the old one stays. */
  show(snapshot: Snapshot): void {
    const old = this.current;
    const id = `workbook${++this.opened}`;
    try {
      const book = this.api.createWorkbook({ ...structuredClone(snapshot), id } as Partial<IWorkbookData>);
      const { sheet = 0, cell = "A1" } = snapshot.custom?.cursor ?? {};
      const visible = book.getSheets().filter((each) => !each.isSheetHidden());
      const active = visible.find((each) => each.getSheetId() === snapshot.sheetOrder[sheet]) ?? visible[0];
      book.setActiveSheet(active).getRange(cell).activate();
      this.current = book;
    } catch (failure) {
      this.api.disposeUnit(id);
      if (old) this.api.setCurrent(old.getId());
      throw failure;
    }
    if (old) this.api.disposeUnit(old.getId());
    this.host?.reset();
  }

  /** Enters what is being typed in a cell, at once. */
  endEditing(): void {
    if (this.book.isCellEditing()) void this.book.endEditingAsync(true);
  }

  /** Calls back after each change to the workbook, but not for the results of formulas. */
  onEdit(listener: () => void): void {
    this.injected(ICommandService).onCommandExecuted(({ type, params }, options) => {
      const isOurs = (params as { unitId?: string } | undefined)?.unitId === this.current?.getId();
      const isEdit = type === CommandType.MUTATION && !options?.onlyLocal;
      if (isOurs && isEdit) listener();
    });
  }

  /** Without the results of formulas, so that no price is ever shown that was not computed from the cells. */
  snapshot(): Snapshot {
    const snapshot = this.save();
    for (const sheet of Object.values(snapshot.sheets)) {
      for (const [, , cell] of cellsOf(sheet)) {
        if (!cell.f && !cell.si) continue;
        delete cell.v;
        delete cell.t;
      }
    }
    return snapshot;
  }

  calculated(): Calculated {
    const [snapshot, model] = [this.save(), this.injected(FormulaDataModel)];
    const spills = this.book.getSheets().map((facade) => {
      const [sheet, id] = [facade.getSheet(), facade.getSheetId()];
      const data = snapshot.sheets[id];
      for (const [row, column, cell] of cellsOf(data)) {
        if (cell.si) cell.f = model.getFormulaStringByCell(row, column, id, this.book.getId());
      }
      const ranges = spillsOf(model, sheet).filter(({ startRow, startColumn }) => {
        const first = data.cellData?.[startRow]?.[startColumn];
        return first?.f && first.v !== "#SPILL!";
      });
      for (const { startRow, startColumn, endRow, endColumn } of ranges) {
        for (let i = startRow; i <= endRow; i++) {
          const cells = ((data.cellData ??= {})[i] ??= {});
          for (let j = startColumn; j <= endColumn; j++) {
            const { v, t } = cellWithSpill(model, sheet, i, j);
            cells[j] = { ...cells[j], v, t };
          }
        }
      }
      return [id, ranges] as const;
    });
    return { snapshot, spills: Object.fromEntries(spills) };
  }

  /** Resolves to true when every cell has its result, or to false after `limitMs` or when the workbook is replaced. */
  async settled(limitMs: number): Promise<boolean> {
    const [book, start] = [this.current, performance.now()];
    this.host?.catchUp();
    do await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    while (book === this.current && !this.host?.isSettled && performance.now() - start < limitMs);
    return book === this.current && Boolean(this.host?.isSettled);
  }

  hasFunction(name: string): boolean {
    return this.injected(IFunctionService).hasExecutor(name);
  }

  private save(): Snapshot {
    const sheet = this.book.getActiveSheet();
    const { startRow: row = 0, startColumn: column = 0 } = sheet.getSelection()?.getCurrentCell() ?? {};
    const cursor = { sheet: sheet.getIndex(), cell: localAddress({ sheet: "", row, column, rows: 1, columns: 1 }) };
    const { id: _, ...data } = this.book.save();
    return { ...(data as Snapshot), custom: { cursor } };
  }

  private get injected() {
    const injector = this.univer.__getInjector();
    return injector.get.bind(injector);
  }
}
