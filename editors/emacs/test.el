;;; Run by ../test.sh, with a file open whose second line has a type error.  -*- lexical-binding: t -*-

(defun hindsight-test-wait (what probe)
  "Return what PROBE gives once that is not nil, or fail for lack of WHAT."
  (or (cl-loop repeat 300 thereis (funcall probe) do (accept-process-output nil 0.1))
      (error "No %s came" what)))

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
(message "Emacs: ok")
