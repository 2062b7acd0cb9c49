root: true
extends: eslint:recommended
env: {browser: true, es6: true}
parserOptions: {ecmaVersion: 2020}
rules:
  # The scripts share one scope, whose names tsc checks.
  no-undef: "off"
  no-unused-vars: [error, {vars: local}]
  # A scene's text must never become markup or code.
  no-eval: error
  no-implied-eval: error
  no-new-func: error
  no-restricted-properties:
    [error, {property: innerHTML}, {property: outerHTML}, {property: insertAdjacentHTML}, {object: document, property: write}]
  comma-dangle: [error, always-multiline]
  eqeqeq: error
  indent: [error, 2]
  max-len: [error, 120]
  no-shadow: error
  no-var: error
  prefer-const: error
  quotes: [error, single]
  semi: error
  strict: [error, global]
