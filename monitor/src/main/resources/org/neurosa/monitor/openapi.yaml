openapi: 3.1.0
info:
  title: NeuroSA monitor
  version: "1"
  description: >-
    Starts, follows and cancels the runs of one pipeline. Times are milliseconds; a name that ends
    in `At` counts them from 1970. A field without a value is left out.
security: [{}, { token: [] }]
paths:
  /api/status:
    get:
      summary: Says whether the pipeline works, and what uploads may hold
      responses:
        "200":
          description: The status
          content: { application/json: { schema: { $ref: "#/components/schemas/Status" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/runs:
    get:
      summary: Lists runs, the open ones first, then the newest
      parameters:
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
        - { name: state, in: query, description: Comma-separated states, schema: { type: string } }
        - $ref: "#/components/parameters/search"
      responses:
        "200":
          description: One page
          content: { application/json: { schema: { $ref: "#/components/schemas/Runs" } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      summary: Starts a run
      description: >-
        Without an id the run gets a fresh one. Sending the same request again starts nothing, and
        another request under a used id gets 409. A body past `uploadLimitBytes` gets 413.
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Request" } }
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: { description: The problem file as it is stored, contentMediaType: "*/*" }
                request: { $ref: "#/components/schemas/Request" }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    get:
      summary: Shows a run, with `result` once there is one
      responses:
        "200":
          description: The run
          content: { application/json: { schema: { $ref: "#/components/schemas/Run" } } }
        default: { $ref: "#/components/responses/Error" }
    delete:
      summary: Cancels a run, which then ends with its best solution. An ended run stays as it is.
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/events:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    get:
      summary: Follows a run
      description: >-
        Each `run` event holds the whole run without `result`. One comes at once, then at most four
        a second and at least one in five seconds. When the run has ended, a `result` event follows
        if there is a result, and the stream closes.
      responses:
        "200":
          description: Server-sent events
          content: { text/event-stream: { schema: { type: string } } }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/changes:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    post:
      summary: Sends one change to a standing run; any other run gets 409
      parameters:
        - name: wait
          in: query
          description: >-
            Waits for the job's verdict. A rejected change then gets 400. Without a verdict for five
            seconds, the answer has no `revision`.
          schema: { type: boolean, default: false }
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, description: "A change, as in docs/standing.md" }
      responses:
        "202":
          description: Kafka has the change
          content: { application/json: { schema: { $ref: "#/components/schemas/Sent" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/problem:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    get:
      summary: Gives a standing run's present problem as a file that `solve` reads; any other run gets 409
      responses:
        "200":
          description: An LP file where that format holds the problem, and otherwise problem-json
          headers: { Revision: { description: Of the problem, schema: { type: integer } } }
          content:
            text/plain: { schema: { type: string } }
            application/json: { schema: { type: object } }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/forget:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    post:
      summary: Removes an ended standing run's rows and revision from the tables; an open run gets 409
      responses:
        "200":
          description: How many rows were removed
          content:
            application/json:
              schema:
                required: [id, rows]
                properties: { id: { type: string }, rows: { type: integer } }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/solution:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    get:
      summary: Gives the best solution as a file that `verify` and `--initial` read
      description: While the run goes on, it is the best so far, and only JSON unless the run stands.
      parameters:
        - { name: format, in: query, schema: { enum: [json, csv], default: json } }
      responses:
        "200":
          description: The file
          content:
            application/json: { schema: { $ref: "#/components/schemas/Solution" } }
            text/csv: { schema: { type: string } }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/continue:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    post:
      summary: Starts a new run from an ended run's solution
      description: >-
        The problem and its options carry over. The id, seed and limits do not: the body gives them.
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Request" } } }
      responses:
        "202": { $ref: "#/components/responses/Accepted" }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/reading:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    get:
      summary: Says how the problem file was read
      description: >-
        A problem of more than 8 MiB gets 422, unless it is one of this monitor's latest uploads.
      responses:
        "200":
          description: The reading
          content: { application/json: { schema: { $ref: "#/components/schemas/Reading" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/runs/{id}/graph:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/idInQuery"]
    get:
      summary: Gives the graph of a problem that is small enough to draw; any other gets 422
      responses:
        "200":
          description: The graph
          content: { application/json: { schema: { $ref: "#/components/schemas/Graph" } } }
        default: { $ref: "#/components/responses/Error" }
  /api/rejections:
    get:
      summary: Lists the requests that the job rejected, the newest first
      parameters:
        - name: changes
          in: query
          description: Whether to list rejected changes of standing runs too
          schema: { type: boolean, default: true }
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/search"
      responses:
        "200":
          description: One page
          content: { application/json: { schema: { $ref: "#/components/schemas/Rejections" } } }
        default: { $ref: "#/components/responses/Error" }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  parameters:
    id: { name: id, in: path, required: true, schema: { type: string } }
    idInQuery:
      name: id
      in: query
      description: The run's id, if the path has `-` for it. A path cannot hold the ids `.` and `..`.
      schema: { type: string }
    search:
      name: search
      in: query
      description: A part of the id or of the uploaded file's name, in either case
      schema: { type: string }
    offset: { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
    limit:
      name: limit
      in: query
      schema: { type: integer, minimum: 1, maximum: 1000, default: 100 }
  responses:
    Accepted:
      description: Kafka has the record. `Location` is the run's address.
      content: { application/json: { schema: { $ref: "#/components/schemas/Run" } } }
    Error:
      description: >-
        400 bad input; 401 no token; 403 foreign `Host` or `Origin`; 404 unknown run; 409 a used
        id, or no solution yet; 410 Kafka has deleted the record; 413 too large; 503 busy, still
        reading the topics, or Kafka is unreachable.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
  schemas:
    Error:
      type: object
      additionalProperties: false
      required: [error, message]
      properties:
        error: { type: string, description: "The status's name, such as NOT_FOUND" }
        message: { type: string, description: The cause and the way out }
    Status:
      type: object
      additionalProperties: false
      required: [pipeline, message, uploadLimitBytes, formats]
      properties:
        pipeline: { enum: [LOADING, READY, NO_JOB, NO_KAFKA] }
        message: { type: string }
        uploadLimitBytes: { type: integer }
        formats: { type: array, items: { type: string } }
    Request:
      type: object
      description: A record of the requests topic. docs/topics.md lists all of its fields.
      properties:
        id: { type: string }
        data: { type: string, description: The text of a problem file }
        problem:
          enum: [maxcut, mis, clique, qubo, ising, model, sat, qap, colouring, coloring, kcut]
        groups: { type: integer, description: The most groups of a kcut }
        timeLimitMillis: { oneOf: [type: integer, const: none] }
        sweeps: { type: integer }
        target: { type: number }
        gap: { type: number, description: "Ends the run within this gap, such as 0.01" }
        exact: { type: boolean, description: With false the annealer works without HiGHS }
        seed: { type: integer }
        pes: { type: integer }
        standing: { type: boolean, description: Keeps the run open for changes }
        moveCost: { type: number }
    Sent:
      type: object
      additionalProperties: false
      required: [id, offset]
      properties:
        id: { type: string }
        offset: { type: integer, description: The place of the change in the requests topic }
        revision: { type: integer, description: A published revision that includes the change }
    Standing:
      type: object
      description: Only for a standing run that has answered
      additionalProperties: false
      required: [revision, resting, objectives, moves, rejections]
      properties:
        revision: { type: integer }
        resting: { type: boolean }
        lagMillis: { type: integer, description: From the latest changes to their first answer }
        objectives:
          type: array
          items:
            additionalProperties: false
            required: [at, objective, feasible]
            properties:
              at: { type: integer }
              objective: { type: number }
              feasible: { type: boolean }
        moves:
          type: array
          description: The latest answers that moved or added variables, the newest first
          items:
            additionalProperties: false
            required: [revision, at, moved, added, movers]
            properties:
              revision: { type: integer }
              at: { type: integer }
              moved: { type: integer }
              added: { type: integer, description: How many variables are new }
              movers:
                type: array
                description: The first eight of those that moved
                items:
                  additionalProperties: false
                  required: [variable, from, to]
                  properties:
                    { variable: { type: string }, from: { type: number }, to: { type: number } }
        rejections: { type: array, items: { $ref: "#/components/schemas/Rejection" } }
    Runs:
      type: object
      additionalProperties: false
      required: [runs, total]
      properties:
        runs:
          type: array
          items: { $ref: "#/components/schemas/Summary", unevaluatedProperties: false }
        total: { type: integer }
    Summary:
      type: object
      required: [id, state, submittedAt]
      properties:
        id: { type: string }
        file: { type: string, description: The name of the uploaded file }
        state: { enum: [QUEUED, RUNNING, FINISHED, FAILED, REJECTED] }
        submittedAt: { type: integer }
        problem: { type: string }
        sense: { enum: [MIN, MAX] }
        variables: { type: integer }
        objective: { type: number, description: The best so far }
        feasible: { type: boolean, description: Whether the best so far keeps every constraint }
        status: { $ref: "#/components/schemas/AnswerStatus" }
        bound: { type: number, description: No answer is better than this }
        gap: { type: number, description: From the objective to the bound as a share of the former }
        stopReason: { enum: [TIME_LIMIT, WORK_LIMIT, TARGET, STALL, CANCELLED, FAILED] }
        message: { type: string, description: Why the run failed or was rejected }
    AnswerStatus:
      description: All but FEASIBLE and UNKNOWN are proven
      enum: [OPTIMAL, FEASIBLE, INFEASIBLE, UNBOUNDED, UNKNOWN]
    Gains:
      type: array
      items:
        additionalProperties: false
        required: [millis, objective]
        properties: { millis: { type: integer }, objective: { type: number } }
    Run:
      $ref: "#/components/schemas/Summary"
      unevaluatedProperties: false
      required:
        [limits, recovering, warnings, gains, bounds, activity, pauses, raster, contributions]
      properties:
        setup:
          type: object
          additionalProperties: false
          required: [mapping, pes, seed]
          properties:
            mapping: { type: string }
            pes: { type: integer }
            seed: { type: string, description: As text that JavaScript cannot round }
            kernel: { type: string }
            hits: { type: integer, description: How often the result was reached independently. }
        limits:
          type: object
          additionalProperties: false
          properties:
            timeLimitMillis: { type: integer }
            sweeps: { type: integer }
            steps: { type: integer }
            target: { type: number }
        start:
          type: object
          description: Only for a run that starts from a given solution
          additionalProperties: false
          properties:
            parent: { type: string, description: The id of the run that this one continues }
            parentMillis: { type: integer, description: How long that run worked }
        progress:
          type: object
          additionalProperties: false
          required: [round, sweeps, steps, updates, elapsedMillis, foundAtMillis]
          properties:
            round: { type: integer }
            sweeps: { type: integer }
            steps: { type: integer }
            updates: { type: integer }
            elapsedMillis: { type: integer }
            foundAtMillis: { type: integer }
        stall: { type: number, description: The share of all work since the last gain }
        recovering: { type: boolean, description: The job is repeating rounds after a crash }
        silentMillis: { type: integer, description: The age of a running run's last snapshot }
        warnings: { type: array, items: { type: string } }
        gains:
          description: Of feasible solutions only
          $ref: "#/components/schemas/Gains"
        bounds:
          description: Each tighter bound
          $ref: "#/components/schemas/Gains"
        conflict:
          type: array
          description: The first 100 of the rows and pins that cannot hold together
          items: { type: string }
        activity:
          type: array
          items:
            additionalProperties: false
            required: [millis, temperature, firingRate]
            properties:
              millis: { type: integer }
              temperature: { type: number }
              firingRate: { type: number }
        pauses:
          type: array
          description: Stretches of the run's time without progress, such as outages
          items:
            additionalProperties: false
            required: [fromMillis, toMillis]
            properties: { fromMillis: { type: integer }, toMillis: { type: integer } }
        raster:
          type: array
          description: A sample of the latest accepted spikes. Neurons count from 0.
          items:
            additionalProperties: false
            required: [millis, pe, neurons]
            properties:
              millis: { type: integer }
              pe: { type: integer }
              neurons: { type: array, items: { type: integer } }
        contributions:
          type: array
          description: One for each PE
          items:
            additionalProperties: false
            required: [spikes, gains]
            properties: { spikes: { type: integer }, gains: { type: integer } }
        assignment: { type: string, description: Only for a problem that is small enough to draw }
        values: { type: array, items: { type: number }, description: Likewise }
        violations:
          description: The five worst, once a run has ended infeasible
          $ref: "#/components/schemas/Violations"
        rejection: { $ref: "#/components/schemas/Rejection" }
        standing: { $ref: "#/components/schemas/Standing" }
        result:
          description: The result record, as `solve --json` prints it
          $ref: "#/components/schemas/Solution"
          required: [stopReason, seed, pes, mapping, sweeps, elapsedMillis]
    Solution:
      type: object
      required: [id, problem, sense, variables, objective, assignment, labels, values, feasible]
      properties:
        objective: { type: number }
        assignment: { type: string, pattern: "^[01]*$" }
        labels: { type: array, items: { type: string } }
        values:
          type: array
          items: { type: number }
          description: One a variable, for model, sat, qap, colouring and kcut
        feasible: { type: boolean }
        status: { $ref: "#/components/schemas/AnswerStatus" }
        bound: { type: [number, "null"] }
        gap: { type: [number, "null"] }
        conflict: { type: array, items: { type: string } }
        violations: { $ref: "#/components/schemas/Violations" }
    Violations:
      type: array
      description: Broken constraints, the worst first
      maxItems: 100
      items:
        additionalProperties: false
        required: [constraint, amount]
        properties: { constraint: { type: string }, amount: { type: number } }
    Reading:
      type: object
      additionalProperties: false
      required: [summary, warnings]
      properties:
        summary: { type: string, description: One line that names options as a request does }
        warnings: { type: array, items: { type: string }, description: The result repeats them }
    Graph:
      type: object
      additionalProperties: false
      required: [labels, edges]
      properties:
        labels: { type: array, items: { type: string } }
        edges:
          type: array
          description: Pairs of positions in `labels`
          items: { type: array, items: { type: integer }, minItems: 2, maxItems: 2 }
    Rejections:
      type: object
      additionalProperties: false
      required: [rejections, total]
      properties:
        rejections: { type: array, items: { $ref: "#/components/schemas/Rejection" } }
        total: { type: integer }
    Rejection:
      type: object
      additionalProperties: false
      required: [code, message, offset, rejectedAt]
      properties:
        id: { type: string }
        code: { type: string }
        message: { type: string }
        offset: { type: integer, description: The place of the request in its topic }
        rejectedAt: { type: integer }
