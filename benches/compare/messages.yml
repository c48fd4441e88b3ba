# The question that the JavaScript benchmarks time: does a name or a text get into an error or a regular expression?
rules:
  - id: message
    languages: [javascript]
    severity: INFO
    message: A source reaches a sink
    mode: taint
    pattern-sources:
      - pattern: $X.name
      - pattern: $X.text
      - pattern: $X.source
      - pattern: $X.path
    pattern-sinks:
      - pattern: new Error(...)
      - pattern: new TypeError(...)
      - pattern: new RegExp(...)
      - pattern: RegExp(...)
