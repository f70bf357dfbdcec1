;;; What a user does in Emacs, with the set-up from docs/editors.md.  -*- lexical-binding: t -*-
;;; It writes what it saw as JSON.
(require 'eglot)
(require 'json)

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 120)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "Gave up waiting for %s" what))
      (accept-process-output nil 0.05))))

(defun wait-for-errors (count)
  ;; Batch mode is never idle, and that is when changes are sent and shown.
  (eglot--signal-textDocument/didChange)
  (wait-for "errors" (lambda () (flymake-start) (= count (length (flymake-diagnostics)))))
  (car (flymake-diagnostics)))

(defun go-to (line text)
  (goto-char (point-min))
  (forward-line (1- line))
  (search-forward text)
  (goto-char (match-beginning 0)))

(let ((jsonrpc-default-request-timeout 120)
      (eglot-connect-timeout 120)
      seen)
  (find-file "a.qls")
  (run-hooks 'post-command-hook)
  (wait-for "the server" #'eglot-managed-p)
  (let ((problem (wait-for-errors 1)))
    (push (cons 'squiggle (buffer-substring-no-properties
                           (flymake-diagnostic-beg problem) (flymake-diagnostic-end problem)))
          seen))

  (go-to 4 "b)")
  (let ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover
                                (eglot--TextDocumentPositionParams))))
    (push (cons 'hover (plist-get (plist-get hover :contents) :value)) seen))
  (go-to 3 "l1")
  (push (cons 'completions (vconcat (all-completions "" (nth 2 (eglot-completion-at-point))))) seen)

  (go-to 4 "𝜓,")
  (eglot-rename "psi")
  (go-to 3 "l1")
  (replace-match "l3")
  (wait-for-errors 0)
  (push (cons 'text (buffer-substring-no-properties (point-min) (point-max))) seen)

  (let ((coding-system-for-write 'utf-8))
    (write-region (json-encode seen) nil "seen.json"))
  (eglot-shutdown (eglot-current-server) nil 120))
