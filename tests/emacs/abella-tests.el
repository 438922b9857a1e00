;;; abella-tests.el --- A mode that was made for Abella  -*- lexical-binding: t -*-

;;; Commentary:

;; Proof General, configured here to expect just what Abella's mode
;; does: its patterns for prompts and errors, one `#back.' for each
;; command retracted, `#reset.' and `Quit.'.  All output goes to the
;; response buffer.

;;; Code:

(eval-and-compile
  (require 'driver (expand-file-name "driver" (file-name-directory (macroexp-file-name)))))

;; Not while compiling: an Emacs has room for one prover only.
(load "/usr/share/emacs/site-lisp/proofgeneral/generic/proof-site")
(declare-function proof-ready-for-assistant "proof-site")
(proof-ready-for-assistant 'abella "Abella")
(mapc #'require '(proof proof-easy-config proof-script proof-shell pg-user))

(defvar proof-shell-buffer)
(defvar proof-shell-process-connection-type)
(declare-function next-span "span")
(declare-function proof-goto-point "pg-user")
(declare-function proof-unprocessed-begin "proof-script")
(declare-function proof-interrupt-process "proof-shell")
(declare-function proof-shell-restart "proof-shell")

(defun one-back-for-each (span)
  "Return a `#back.' for each command from SPAN on."
  (let (commands)
    (while span
      (unless (eq (overlay-get span 'type) 'comment)
        (push " #back." commands))
      (setq span (next-span span 'type)))
    commands))

(eval
 '(proof-easy-config
   'abella "Abella"
   proof-prog-name "abella"
   proof-terminal-string "."
   proof-script-comment-start "%"
   proof-script-comment-end ""
   proof-script-syntax-table-entries '(?% "<" ?\n ">")
   proof-save-command-regexp "\\`a\\`"
   proof-find-and-forget-fn #'one-back-for-each
   proof-shell-strip-crs-from-input nil
   proof-shell-annotated-prompt-regexp "^.* < $"
   proof-shell-error-regexp "Error:\\|\\(Syntax\\|Typing\\) error\\."
   proof-shell-restart-cmd "#reset."
   proof-shell-quit-cmd "Quit.")
 t)

(add-to-list 'auto-mode-alist '("\\.thm\\'" . abella-mode))

(defconst plain-naturals (replace-regexp-in-string "/\\*.*\n" "" driver-naturals))

(defun wait-for-prompt (text)
  "Wait until the prover's output ends with TEXT."
  (driver-until (lambda ()
                  (with-current-buffer proof-shell-buffer (string-suffix-p text (buffer-string))))))

(defun check-scripting ()
  "Go forward, back into a finished proof, into errors, and restart."
  (driver-go (point-max))
  (should (driver-locked-p "H2. search."))
  (should (string-match-p "Proof completed" (driver-response)))
  (driver-go-after "  search.")
  (should (driver-locked-p "  search."))
  (wait-for-prompt
   "H2 : add M B K *\n============================\n add (s M) (s B) (s (s K))\n\nadd_succ < ")
  (dolist (wrong '(" case H9." " case (." " assert add z."))
    (goto-char (driver-end-of "  search."))
    (insert wrong)
    (driver-go (point-max))
    (should (driver-locked-p "  search."))
    (should (string-match-p "\\`\\(Error:\\|Syntax error\\|Typing error\\)" (driver-response)))
    (delete-region (proof-unprocessed-begin) (driver-end-of wrong)))
  (proof-shell-restart)
  (driver-wait)
  (driver-go (point-max))
  (should (driver-locked-p "H2. search.")))

(ert-deftest over-a-pipe ()
  (driver-with-file "pipe.thm" plain-naturals
    (check-scripting)))

(ert-deftest over-a-pseudo-terminal ()
  (let ((proof-shell-process-connection-type t))
    (driver-with-file "pty.thm" plain-naturals
      (check-scripting))))

(ert-deftest a-search-is-interrupted ()
  (driver-with-file "endless.thm" driver-endless
    (goto-char (point-max))
    (proof-goto-point)
    (driver-wait-until-sent "search 100.")
    (proof-interrupt-process)
    (driver-wait)
    (should (driver-locked-p "intros."))
    (should (string-match-p "Interrupted" (driver-response)))))

;;; abella-tests.el ends here
