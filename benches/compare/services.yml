# eosin's built-in rules, written for Semgrep's taint mode, to score both on the same programs.
rules:
  - id: command-injection
    languages: [javascript, typescript]
    severity: ERROR
    message: Untrusted data reaches a sink
    mode: taint
    options: { taint_assume_safe_numbers: true, taint_assume_safe_booleans: true, taint_assume_safe_comparisons: true }
    pattern-sources: &requests
      - patterns:
          - pattern: $REQUEST.$PART
          - metavariable-regex: { metavariable: $REQUEST, regex: "^(req|request|ctx|ctx.request|context)$" }
          - metavariable-regex:
              metavariable: $PART
              regex: ^(query|params|body|cookies|headers|url|originalUrl|path|hostname|querystring|nextUrl|file|files|get|header|json|text|formData)$
      - patterns:
          - pattern-either:
              - pattern: req.on("data", ($CHUNK) => { ... })
              - pattern: for await (const $CHUNK of req) { ... }
          - focus-metavariable: $CHUNK
      - patterns:
          - pattern: const { ..., $PART, ... } = $REQUEST
          - metavariable-regex: { metavariable: $REQUEST, regex: "^(req|request|ctx|ctx.request|context)$" }
          - focus-metavariable: $REQUEST
    pattern-sinks:
      - patterns:
          - pattern-either:
              - patterns:
                  - pattern: $F($SINK, ...)
                  - metavariable-regex: { metavariable: $F, regex: '^((cp|childProcess|.*child_process|shell)\.)?(exec|execSync|execAsync|execFile|execFileSync|spawn|spawnSync)$' }
              - patterns:
                  - pattern-inside: |
                      const $RUN = $PROMISIFY($EXEC);
                      ...
                  - pattern: $RUN($SINK, ...)
                  - metavariable-regex: { metavariable: $EXEC, regex: '^(.*\.)?exec$' }
              - pattern: 'spawn($PROGRAM, $SINK, { ..., shell: true, ... })'
              - pattern: spawn("=~/sh$/", $SINK, ...)
          - focus-metavariable: $SINK
    pattern-sanitizers:
      - patterns:
          - pattern: $F(...)
          - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?(Number|parseInt|parseFloat|quote|shellEscape)$' }
      - &guards
        patterns:
          - pattern-either:
              - pattern-inside: 'if (<... $LIST.includes($X) ...>) { ... }'
              - pattern-inside: 'if (<... $LIST.has($X) ...>) { ... }'
              - pattern-inside: 'if ($X === "...") { ... }'
              - pattern-inside: '$LIST.includes($X) ? $X : $OTHER'
              - pattern-inside: '$LIST.has($X) ? $X : $OTHER'
              - pattern-inside: |
                  if (<... !$LIST.includes($X) ...>) { ... }
                  ...
              - pattern-inside: |
                  if (<... !$LIST.has($X) ...>) { ... }
                  ...
              - pattern-inside: |
                  if (<... !$LIST.test($X) ...>) { ... }
                  ...
          - pattern: $X

  - id: code-injection
    languages: [javascript, typescript]
    severity: ERROR
    message: Untrusted data reaches a sink
    mode: taint
    options: { taint_assume_safe_numbers: true, taint_assume_safe_booleans: true, taint_assume_safe_comparisons: true }
    pattern-sources: *requests
    pattern-sinks:
      - patterns:
          - pattern-either:
              - patterns:
                  - pattern: $F($SINK, ...)
                  - metavariable-regex: { metavariable: $F, regex: '^(eval|Function|(.*\.)?(runInContext|runInNewContext|runInThisContext|compileFunction))$' }
              - pattern: new Function(..., $SINK, ...)
              - pattern: new vm.Script($SINK, ...)
              - pattern: new Script($SINK, ...)
              - pattern: Function(..., $SINK)
          - focus-metavariable: $SINK
    pattern-sanitizers:
      - patterns:
          - pattern: $F(...)
          - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?(Number|parseInt|parseFloat|stringify)$' }
      - *guards

  - id: sql-injection
    languages: [javascript, typescript]
    severity: ERROR
    message: Untrusted data reaches a sink
    mode: taint
    options: { taint_assume_safe_numbers: true, taint_assume_safe_booleans: true, taint_assume_safe_comparisons: true }
    pattern-sources: *requests
    pattern-sinks:
      - patterns:
          - pattern-either:
              - patterns:
                  - pattern: $DB.$F($SINK, ...)
                  - metavariable-regex: { metavariable: $F, regex: '^(query|execute|prepare|raw|\w+Raw|literal|\$(query|execute)RawUnsafe)$' }
              - patterns:
                  - pattern: db.$F($SINK, ...)
                  - metavariable-regex: { metavariable: $F, regex: '^(run|get|all|each|exec)$' }
          - focus-metavariable: $SINK
    pattern-sanitizers:
      - patterns:
          - pattern: $F(...)
          - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?(Number|parseInt|parseFloat|escape|escapeId|escapeLiteral|escapeIdentifier)$' }
      - *guards

  - id: path-traversal
    languages: [javascript, typescript]
    severity: ERROR
    message: Untrusted data reaches a sink
    mode: taint
    options: { taint_assume_safe_numbers: true, taint_assume_safe_booleans: true, taint_assume_safe_comparisons: true }
    pattern-sources: *requests
    pattern-sinks:
      - patterns:
          - pattern-either:
              - patterns:
                  - pattern: $F($SINK, ...)
                  - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?((read|write|append|copy)File|readdir|unlink|rm|mkdir|rename|create(Read|Write)Stream|sendFile|download)(Sync)?$' }
          - focus-metavariable: $SINK
    pattern-sanitizers:
      - patterns:
          - pattern: $F(...)
          - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?(Number|parseInt|parseFloat|basename|sanitize|sanitizeFilename|encodeURIComponent)$' }
      - *guards

  - id: request-forgery
    languages: [javascript, typescript]
    severity: ERROR
    message: Untrusted data reaches a sink
    mode: taint
    options: { taint_assume_safe_numbers: true, taint_assume_safe_booleans: true, taint_assume_safe_comparisons: true }
    pattern-sources: *requests
    pattern-sinks:
      - patterns:
          - pattern-either:
              - patterns:
                  - pattern: $F($SINK, ...)
                  - metavariable-regex: { metavariable: $F, regex: '^(fetch|axios|got|(https?|axios|got|superagent|undici)\.(get|post|put|head|request))$' }
          - focus-metavariable: $SINK
    pattern-sanitizers:
      - patterns:
          - pattern: $F(...)
          - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?(Number|parseInt|parseFloat|encodeURIComponent)$' }
      - *guards

  - id: open-redirect
    languages: [javascript, typescript]
    severity: ERROR
    message: Untrusted data reaches a sink
    mode: taint
    options: { taint_assume_safe_numbers: true, taint_assume_safe_booleans: true, taint_assume_safe_comparisons: true }
    pattern-sources: *requests
    pattern-sinks:
      - patterns:
          - pattern-either:
              - pattern: $RESPONSE.redirect(..., $SINK)
              - pattern: $RESPONSE.$SET("=~/^location$/i", $SINK)
              - pattern: '$RESPONSE.writeHead(..., { Location: $SINK })'
          - focus-metavariable: $SINK
    pattern-sanitizers:
      - patterns:
          - pattern: $F(...)
          - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?(Number|parseInt|parseFloat|encodeURIComponent)$' }
      - *guards

  - id: cross-site-scripting
    languages: [javascript, typescript]
    severity: ERROR
    message: Untrusted data reaches a sink
    mode: taint
    options: { taint_assume_safe_numbers: true, taint_assume_safe_booleans: true, taint_assume_safe_comparisons: true }
    pattern-sources: *requests
    pattern-sinks:
      - patterns:
          - pattern-either:
              - patterns:
                  - pattern: res. ... .$F($SINK)
                  - metavariable-regex: { metavariable: $F, regex: '^(send|write|end)$' }
              - pattern: reply. ... .type("=~/html/"). ... .send($SINK)
              - pattern: response. ... .send($SINK)
              - pattern: reply. ... .header(..., "=~/html/"). ... .send($SINK)
              - patterns:
                  - pattern: ctx.body = $SINK
                  - pattern-not: ctx.body = { ... }
          - focus-metavariable: $SINK
    pattern-sanitizers:
      - patterns:
          - pattern: $F(...)
          - metavariable-regex: { metavariable: $F, regex: '^(.*\.)?(Number|parseInt|parseFloat|escape|escapeHtml|encode|sanitizeHtml|xss|encodeURIComponent|stringify)$' }
      - *guards
