- id: qls-check
  name: qls check
  description: Prove that no merge in a Q_LS program gets stuck
  entry: qls check
  language: python
  files: \.qls$
  require_serial: true
- id: qls-fmt
  name: qls fmt
  description: Format Q_LS programs
  entry: qls fmt
  language: python
  files: \.qls$
