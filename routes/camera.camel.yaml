# One camera, from the settings camera.url, camera.bed and camera.region. For more, copy the route
# with another id and values of its own. See docs/camera.md.

- route:
    id: camera
    precondition: "'{{camera.bed}}{{camera.region}}' != ''"
    from:
      uri: "alarmgate:camera?url=RAW({{camera.url}})&bed=RAW({{camera.bed}})&region=RAW({{camera.region}})"
      steps:
        - to: "alarmgate:intake"
