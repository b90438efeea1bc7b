;;; hindsight.el --- Check ML as you type, with Eglot  -*- lexical-binding: t -*-

;;; Commentary:
;; Add (load "/path/to/hindsight.el") to your init file.  Eglot comes with Emacs 29 and later.
;; Tuareg or caml-mode keeps `.ml' files if it has them; M-x eglot then starts Hindsight there.

;;; Code:

(require 'eglot)

(defclass hindsight-server (eglot-lsp-server) ()
  :documentation "A connection to Hindsight.")

(cl-defmethod eglot-client-capabilities :around ((_ hindsight-server))
  "Offer to watch no files, since Eglot would watch every folder of the project.
The server looks at the disk after each save."
  (let ((capabilities (copy-tree (cl-call-next-method))))
    (plist-put (plist-get capabilities :workspace) :didChangeWatchedFiles '(:dynamicRegistration :json-false))
    capabilities))

(defun hindsight-indent-line ()
  "Indent this line as the server does after a line break."
  (if (not (eglot-managed-p))
      (indent-relative)
    (let ((inhibit-message t))
      (eglot-format (save-excursion (back-to-indentation) (point)) nil ?\n))
    (when (< (current-column) (current-indentation))
      (back-to-indentation))))

(define-derived-mode hindsight-mode prog-mode "ML"
  "Major mode for the ML that Hindsight checks."
  (setq-local comment-start "(* " comment-end " *)"
              indent-line-function #'hindsight-indent-line electric-indent-inhibit t
              indent-tabs-mode nil tab-width 2
              ;; The quotes of a character make a string of it, so that '"' does not start one.
              syntax-propertize-function
              (syntax-propertize-rules ("\\_<\\('\\)\\(?:[^\\'\n]\\|\\\\.[0-9a-fA-F]*\\)\\('\\)" (1 "\"") (2 "\""))))
  (modify-syntax-entry ?\( "()1n")
  (modify-syntax-entry ?\) ")(4n")
  (modify-syntax-entry ?* ". 23n")
  (modify-syntax-entry ?' "_"))

(add-to-list 'auto-mode-alist '("\\.\\(hml\\|mli?\\)\\'" . hindsight-mode) t)
;; Emacs takes `.ml' for Lisp unless it is told otherwise.
(when (eq (assoc-default "a.ml" auto-mode-alist #'string-match) 'lisp-mode)
  (add-to-list 'auto-mode-alist '("\\.ml\\'" . hindsight-mode)))
(add-to-list 'eglot-server-programs '((hindsight-mode tuareg-mode caml-mode) hindsight-server "hindsight" "lsp"))

(defun hindsight-start ()
  "Start the server, unless this is its copy of a file of the standard library."
  (unless (string-match-p "/hindsight/library/" (or buffer-file-name ""))
    (eglot-ensure)))

(add-hook 'hindsight-mode-hook #'hindsight-start)

(provide 'hindsight)
;;; hindsight.el ends here
