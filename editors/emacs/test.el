;;; Run by ../test.sh, with a file open whose second line has a type error.  -*- lexical-binding: t -*-

(defun hindsight-test-wait (what probe)
  "Return what PROBE gives once that is not nil, or fail for lack of WHAT."
  (or (cl-loop repeat 300 thereis (funcall probe) do (accept-process-output nil 0.1))
      (error "No %s came" what)))

;; Tuareg keeps the file if it is installed.
(when (fboundp 'tuareg-mode) (hindsight-mode))
;; A batch run has no command loop, which is what `eglot-ensure' waits for.
(run-hooks 'post-command-hook)
(hindsight-test-wait "server" #'eglot-current-server)

(let ((diagnostic (car (hindsight-test-wait "diagnostic" (lambda () (flymake-start) (flymake-diagnostics))))))
  (cl-assert (= (line-number-at-pos (flymake-diagnostic-beg diagnostic)) 2)))

;; Eglot drops a hover for a buffer that is in no window.
(set-window-buffer nil (current-buffer))
(goto-char 5)
(let (hover)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
  (cl-assert (string-search "next : int -> int" (hindsight-test-wait "hover" (lambda () hover)))))
(cl-assert (zerop (hash-table-count (eglot--file-watches (eglot-current-server)))))

(search-forward "suc")
(let ((place (xref-location-marker (xref-item-location (car (xref-backend-definitions 'eglot "succ"))))))
  (with-current-buffer (marker-buffer place)
    (goto-char place)
    (cl-assert (looking-at "succ : int -> int"))
    (hindsight-mode)
    (run-hooks 'post-command-hook)
    (cl-assert (= (hash-table-count eglot--servers-by-project) 1))))

(goto-char (point-max))
(execute-kbd-macro "let quote x =\rif x then\r'\"'\relse ' '\r")
(cl-assert (string-suffix-p "\nlet quote x =\n  if x then\n    '\"'\n  else ' '\n" (buffer-string)) nil (buffer-string))
(cl-assert (not (nth 3 (syntax-ppss))))
(message "Emacs: ok")
