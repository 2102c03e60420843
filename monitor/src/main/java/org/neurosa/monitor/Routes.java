package org.neurosa.monitor;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;

/** Lists every address of the monitor. {@code openapi.yaml} describes those below /api. */
record Routes(AccessCheck access, Feed feed, RunsApi runs, Events events, Metrics metrics) {
  void install(RoutesConfig routes) {
    Errors.install(routes);
    routes.before(access::checkSite);

    routes.get("/", Page::index);
    routes.get("/runs/{id}", Page::index);
    routes.get("/assets/{name}", Page::asset);
    routes.get("/openapi.yaml", Page::openApi);

    routes.get("/metrics", guarded(call -> metrics.reply(call)));
    routes.get("/api/status", guarded(call -> RunsApi.reply(call, feed.status())));
    routes.get("/api/rejections", loaded(runs::rejections));
    routes.get("/api/runs", loaded(runs::list));
    routes.post("/api/runs", loaded(runs.heavy(runs::start)));
    routes.get("/api/runs/{id}", loaded(runs::show));
    routes.delete("/api/runs/{id}", loaded(call -> runs.cancel(call, Addresses.id(call))));
    routes.post("/api/runs/{id}/continue", loaded(runs.heavy(runs::resume)));
    routes.post("/api/runs/{id}/changes", loaded(runs::change));
    routes.get("/api/runs/{id}/problem", loaded(runs.heavy(runs::problem)));
    routes.post("/api/runs/{id}/forget", loaded(runs.heavy(runs::forget)));
    routes.get("/api/runs/{id}/solution", loaded(runs.heavy(runs::solution)));
    routes.get("/api/runs/{id}/reading", loaded(runs.heavy(runs::reading)));
    routes.get("/api/runs/{id}/graph", loaded(runs.heavy(runs::graph)));
    routes.get(
        "/api/runs/{id}/events",
        guarded(
            call -> {
              feed.awaitSnapshots();
              events.stream(call, Addresses.id(call));
            }));
  }

  private Handler guarded(Handler handler) {
    return call -> {
      access.checkToken(call);
      handler.handle(call);
    };
  }

  /** Until the topics are read, a known run would look unknown, and a used id free. */
  private Handler loaded(Handler handler) {
    return guarded(
        call -> {
          feed.awaitAnswers();
          handler.handle(call);
        });
  }
}
