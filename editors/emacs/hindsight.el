;;; hindsight.el --- Check ML as you type, with Eglot  -*- lexical-binding: t -*-

;;; Commentary:
;; Add (load "/path/to/hindsight.el") to your init file.  Eglot comes with Emacs 29 and later.
;; Tuareg or caml-mode keeps `.ml' files if it has them; M-x eglot then starts Hindsight there.

;;; Code:

(require 'eglot)

(define-derived-mode hindsight-mode prog-mode "ML"
  "Major mode for the ML that Hindsight checks."
  (setq-local comment-start "(* " comment-end " *)")
  (modify-syntax-entry ?\( "()1n")
  (modify-syntax-entry ?\) ")(4n")
  (modify-syntax-entry ?* ". 23n")
  (modify-syntax-entry ?' "_"))

(add-to-list 'auto-mode-alist '("\\.\\(hml\\|mli?\\)\\'" . hindsight-mode) t)
;; Emacs takes `.ml' for Lisp unless it is told otherwise.
(when (eq (assoc-default "a.ml" auto-mode-alist #'string-match) 'lisp-mode)
  (add-to-list 'auto-mode-alist '("\\.ml\\'" . hindsight-mode)))
(add-to-list 'eglot-server-programs '((hindsight-mode tuareg-mode caml-mode) "hindsight" "lsp"))
(add-hook 'hindsight-mode-hook #'eglot-ensure)

(provide 'hindsight)
;;; hindsight.el ends here
