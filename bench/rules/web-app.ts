// An Angular application that is traced with OpenTelemetry. As in public repositories, nearly every file reaches both
// libraries by its imports, and one in eight updates a request or a context.

const FEATURES = 50;
const COMPONENTS_PER_FEATURE = 5;

/** Every tenth feature loses one update in each library, by which a run shows that it checked something. */
const isFaulty = (feature: number): boolean => feature % 10 === 0;
export const WEB_APP_FAULTS = (FEATURES / 10) * 2;

export const WEB_APP_OPTIONS = { module: "preserve", moduleResolution: "bundler", experimentalDecorators: true };

const TELEMETRY = `import { Injectable } from "@angular/core";
import { type Attributes, context, type Span, SpanStatusCode, trace } from "@opentelemetry/api";
import { defer, finalize, type Observable, tap } from "rxjs";

@Injectable({ providedIn: "root" })
export class Telemetry {
  private readonly tracer = trace.getTracer("app");

  start(name: string, attributes: Attributes = {}): Span {
    return this.tracer.startSpan(name, { attributes });
  }

  event(name: string, attributes?: Attributes): void {
    trace.getActiveSpan()?.addEvent(name, attributes);
  }

  traced<T>(name: string, work: () => Observable<T>): Observable<T> {
    return defer(() => {
      const span = this.start(name);
      return context.with(trace.setSpan(context.active(), span), work).pipe(
        tap({ error: (error: Error) => span.setStatus({ code: SpanStatusCode.ERROR, message: error.message }) }),
        finalize(() => span.end()),
      );
    });
  }
}
`;

const INTERCEPTOR = `import type { HttpInterceptorFn } from "@angular/common/http";
import { context, propagation } from "@opentelemetry/api";

export const propagate: HttpInterceptorFn = (request, next) => {
  const setHeaders: Record<string, string> = {};
  propagation.inject(context.active(), setHeaders);
  if (request.url.startsWith("/api")) request = request.clone({ setHeaders });
  return next(request);
};
`;

function model(id: string): string {
  return `export interface Item${id} {
  readonly id: number;
  readonly name: string;
  readonly tags: readonly string[];
  readonly cents: number;
}

export interface Query${id} {
  readonly page: number;
  readonly text?: string;
  readonly tags: readonly string[];
}

export function total${id}(items: readonly Item${id}[]): number {
  return items.reduce((sum, item) => sum + item.cents, 0);
}
`;
}

function service(id: string, hasFaults: boolean): string {
  const faults = `
  export(token: string): Observable<Blob> {
    const headers = new HttpHeaders();
    headers.set("Authorization", token);
    trace.setSpan(context.active(), this.telemetry.start("export"));
    return this.http.get(this.url, { headers, responseType: "blob" });
  }
`;
  return `import { HttpClient, ${hasFaults ? "HttpHeaders, " : ""}HttpParams } from "@angular/common/http";
import { inject, Injectable } from "@angular/core";
${hasFaults ? 'import { context, trace } from "@opentelemetry/api";\n' : ""}import { map, type Observable } from "rxjs";
import { Telemetry } from "../telemetry";
import type { Item${id}, Query${id} } from "./model";

@Injectable({ providedIn: "root" })
export class Service${id} {
  private readonly http = inject(HttpClient);
  private readonly telemetry = inject(Telemetry);
  private readonly url = "/api/items${id}";

  search(query: Query${id}): Observable<Item${id}[]> {
    let params = new HttpParams().set("page", query.page).set("size", 20);
    if (query.text) params = params.set("text", query.text);
    for (const tag of query.tags) params = params.append("tag", tag);
    return this.telemetry
      .traced("search", () => this.http.get<{ items: Item${id}[] }>(this.url, { params }))
      .pipe(map(({ items }) => items));
  }

  save(item: Item${id}): Observable<Item${id}> {
    return this.http.put<Item${id}>(\`\${this.url}/\${String(item.id)}\`, item);
  }

  delete(id: number): Observable<unknown> {
    return this.http.delete(\`\${this.url}/\${String(id)}\`);
  }
${hasFaults ? faults : ""}}
`;
}

function store(id: string): string {
  return `import { computed, inject, Injectable, signal } from "@angular/core";
import { catchError, firstValueFrom, of } from "rxjs";
import { type Item${id}, type Query${id}, total${id} } from "./model";
import { Service${id} } from "./service";

@Injectable({ providedIn: "root" })
export class Store${id} {
  private readonly service = inject(Service${id});
  private readonly byId = new Map<number, Item${id}>();
  readonly items = signal<readonly Item${id}[]>([]);
  readonly total = computed(() => total${id}(this.items()));

  async load(query: Query${id}): Promise<void> {
    const items = await firstValueFrom(this.service.search(query).pipe(catchError(() => of([]))));
    this.byId.clear();
    items.forEach((item) => this.byId.set(item.id, item));
    this.items.set(items);
  }

  forget(id: number): void {
    this.byId.delete(id);
    this.items.update((items) => items.filter((item) => item.id !== id));
  }
}
`;
}

function component(id: string, name: string): string {
  return `import { Component, computed, inject, input, type OnDestroy, type OnInit, output, signal } from "@angular/core";
import { BehaviorSubject, combineLatest, debounceTime, distinctUntilChanged, map, Subject, switchMap, takeUntil } from "rxjs";
import { Telemetry } from "../telemetry";
import type { Item${id} } from "./model";
import { Service${id} } from "./service";
import { Store${id} } from "./store";

@Component({ selector: "app-view-${name}", template: "" })
export class View${name} implements OnInit, OnDestroy {
  private readonly service = inject(Service${id});
  private readonly store = inject(Store${id});
  private readonly telemetry = inject(Telemetry);
  private readonly destroyed = new Subject<void>();
  private readonly text = new BehaviorSubject("");
  private readonly page = new BehaviorSubject(0);
  readonly tags = input<readonly string[]>([]);
  readonly saved = output<Item${id}>();
  readonly rows = signal<readonly Item${id}[]>([]);
  readonly error = signal<string | undefined>(undefined);
  readonly names = computed(() => this.rows().map((row) => row.name.trim()).sort());

  ngOnInit(): void {
    combineLatest([this.text.pipe(debounceTime(200), distinctUntilChanged()), this.page])
      .pipe(
        switchMap(([text, page]) => this.service.search({ text, page, tags: this.tags() })),
        map((items) => items.filter((item) => item.cents > 0)),
        takeUntil(this.destroyed),
      )
      .subscribe({ next: (items) => this.rows.set(items), error: (error: Error) => this.fail(error) });
  }

  search(text: string): void {
    this.telemetry.event("search", { length: text.length });
    this.page.next(0);
    this.text.next(text);
  }

  rename(item: Item${id}, name: string): void {
    if (name.trim() === "" || name === item.name) return;
    this.service.save({ ...item, name }).subscribe((stored) => {
      this.rows.update((rows) => rows.map((row) => (row.id === stored.id ? stored : row)));
      this.saved.emit(stored);
    });
  }

  remove({ id }: Item${id}): void {
    this.service.delete(id).subscribe(() => this.store.forget(id));
  }

  private fail(error: Error): void {
    this.telemetry.event("error", { message: error.message });
    this.error.set(error.message);
  }

  ngOnDestroy(): void {
    this.destroyed.next();
    this.destroyed.complete();
  }
}
`;
}

export function generateWebApp(): Record<string, string> {
  const files: Record<string, string> = { "src/telemetry.ts": TELEMETRY, "src/interceptor.ts": INTERCEPTOR };
  for (let feature = 0; feature < FEATURES; feature++) {
    const id = String(feature);
    files[`src/feature${id}/model.ts`] = model(id);
    files[`src/feature${id}/service.ts`] = service(id, isFaulty(feature));
    files[`src/feature${id}/store.ts`] = store(id);
    for (let view = 0; view < COMPONENTS_PER_FEATURE; view++)
      files[`src/feature${id}/view${String(view)}.ts`] = component(id, `${id}_${String(view)}`);
  }
  return files;
}
