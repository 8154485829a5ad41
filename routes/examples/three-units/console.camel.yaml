# The console and its API, on http.port. Delete this file to run without them.

- route:
    id: console
    from:
      uri: "platform-http:/"
      steps:
        - process:
            ref: console

- route:
    id: console-files
    from:
      uri: "platform-http:/console?matchOnUriPrefix=true"
      steps:
        - process:
            ref: console

- route:
    id: api
    from:
      uri: "platform-http:/api?matchOnUriPrefix=true"
      steps:
        - process:
            ref: console
