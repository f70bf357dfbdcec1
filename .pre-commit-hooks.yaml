- id: qls-check
  name: qls check
  description: Prove that no merge in a Q_LS program gets stuck
  entry: qls-pre-commit
  language: python
  files: \.(qls|lli)$
  always_run: true # A commit may change or delete only a graph.
  require_serial: true
- id: qls-fmt
  name: qls fmt
  description: Format Q_LS programs
  entry: qls fmt
  language: python
  files: \.qls$
