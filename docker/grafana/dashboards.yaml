apiVersion: 1
providers:
  - name: beams-stream
    type: file
    options:
      path: /etc/beams-dashboards
