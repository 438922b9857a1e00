;;; nabella-syntax.el --- Highlighting and indentation for Nabella  -*- lexical-binding: t -*-

;;; Commentary:

;; All that needs no prover, and no Proof General.

;;; Code:

(require 'nabella)

(defcustom nabella-indent-offset 2
  "The columns of one step of indentation."
  :type 'integer
  :safe #'integerp
  :group 'nabella)

;;;; Words

(defconst nabella-declarations
  '("Close" "CoDefine" "Define" "Import" "Kind" "Query" "Specification" "Split" "Suspend"
    "Theorem" "Type")
  "The commands that stand outside proofs.")

(defconst nabella-other-commands
  '("Assumptions" "Find" "Help" "Quit" "Run" "Save" "Set" "Show")
  "The commands that are neither declarations nor tactics.")

(defconst nabella-tactics
  '("abbrev" "apply" "assert" "backchain" "case" "clear" "coinduction" "compute" "cut" "exists"
    "induction" "inst" "intros" "left" "monotone" "permute" "rename" "right" "search" "split"
    "split*" "unabbrev" "unfold" "witness")
  "The tactics that do their job.")

(defconst nabella-name-regexp "\\(?:\\sw\\|\\s_\\)+")

(defun nabella--words (words)
  "Return a regexp whose first group matches any of WORDS, whole."
  (regexp-opt words 'symbols))

(defconst nabella-syntax-table
  (let ((table (make-syntax-table)))
    (mapc (lambda (char) (modify-syntax-entry char "_" table)) "-=`'?$_@+#!~^")
    (mapc (lambda (char) (modify-syntax-entry char "." table)) "\\&|<>")
    (modify-syntax-entry ?% "<" table)
    (modify-syntax-entry ?\n ">" table)
    (modify-syntax-entry ?/ "_ 14n" table)
    (modify-syntax-entry ?* "_ 23bn" table)
    table))

(defun nabella-syntax-propertize (start end)
  "Between START and END, keep a name such as a/* from opening a comment."
  (goto-char start)
  (while (search-forward "/*" end t)
    (let ((slash (match-beginning 0)))
      (when (save-excursion
              (goto-char slash)
              (and (not (nth 8 (syntax-ppss)))
                   (looking-back "[-A-Za-z=`'?$][0-9_@+#!~^]*" (line-beginning-position))))
        (put-text-property slash (1+ slash) 'syntax-table (string-to-syntax "_"))))))

;;;; Commands

(defun nabella-in-code-p (position)
  "Whether POSITION is outside comments and strings."
  (not (nth 8 (save-excursion (save-match-data (syntax-ppss position))))))

(defun nabella-search-code (search regexp &optional bound)
  "Call SEARCH for REGEXP, up to BOUND, until it matches in code."
  (let ((case-fold-search nil)
        found)
    (while (and (setq found (funcall search regexp bound 'move))
                (not (nabella-in-code-p (match-beginning 0)))))
    found))

(defun nabella-command-start ()
  "Return where the command around or after point starts."
  (save-excursion
    (when (nabella-search-code #'re-search-backward "\\.")
      (forward-char))
    (forward-comment (buffer-size))
    (point)))

;;;; Highlighting

(defun nabella--at-head-p ()
  "Whether only blanks and a label stand between point and the last command."
  (forward-comment (- (point)))
  (when (eq (char-before) ?:)
    (backward-char)
    (skip-chars-backward " \t")
    (skip-syntax-backward "w_")
    (forward-comment (- (point))))
  (memq (char-before) '(nil ?.)))

(defun nabella--head-matcher (words)
  "Return a matcher for WORDS at the head of a command: elsewhere they are names."
  (let ((regexp (nabella--words words)))
    (lambda (limit)
      (let (found)
        (while (and (not found) (re-search-forward regexp limit t))
          (setq found (save-excursion
                        (goto-char (match-beginning 0))
                        (save-match-data (nabella--at-head-p)))))
        found))))

(defconst nabella-formula-keywords
  `((,(nabella--words '("forall" "exists" "nabla" "true" "false" "pi")) . font-lock-keyword-face)
    ("->\\|=>\\|<=\\|/\\\\\\|\\\\/\\||-\\|:[-=]" . font-lock-keyword-face)
    ("\\_<n[0-9]+\\_>" . font-lock-constant-face)
    ("[ }]\\([*@+#]+\\)\\_>" 1 font-lock-warning-face))
  "Highlighting for terms and formulas.")

(defconst nabella-script-keywords
  `((,(concat (nabella--words '("Theorem" "Define" "CoDefine"))
              "\\s-+\\(" nabella-name-regexp "\\)")
     (2 font-lock-function-name-face))
    ("\\_<Kind\\s-+\\([^.%]*?\\)\\s-+type\\_>" 1 font-lock-type-face)
    (,(nabella--head-matcher (append nabella-declarations nabella-other-commands))
     . font-lock-keyword-face)
    (,(nabella--head-matcher nabella-tactics) . font-lock-builtin-face)
    (,(nabella--head-matcher '("skip" "abort" "undo")) . font-lock-warning-face)
    (,(nabella--words '("as" "by" "from" "keep" "on" "to" "with")) . font-lock-builtin-face)
    (,(nabella--words '("type" "prop" "olist")) . font-lock-type-face)
    ,@nabella-formula-keywords)
  "Highlighting for .thm files.")

(defconst nabella-specification-keywords
  `((,(concat "^%:\\(" nabella-name-regexp "\\):") 1 font-lock-constant-face t)
    ("^\\s-*kind\\s-+\\([^.%]*?\\)\\s-+type\\_>" 1 font-lock-type-face)
    (,(concat "^\\s-*type\\s-+\\(" nabella-name-regexp "\\(?:\\s-*,\\s-*" nabella-name-regexp
              "\\)*\\)")
     1 font-lock-function-name-face)
    (,(nabella--words '("sig" "module" "accum_sig" "accumulate" "kind" "type" "end"))
     . font-lock-keyword-face)
    ,@nabella-formula-keywords
    (,(concat "^[a-z]\\(?:" nabella-name-regexp "\\)?") . font-lock-function-name-face)
    (,(concat "\\_<[A-Z]\\(?:" nabella-name-regexp "\\)?") . font-lock-variable-name-face))
  "Highlighting for .sig and .mod files.")

;;;; Indentation

(defun nabella--indentation-at (position)
  "Return the indentation of the line of POSITION."
  (save-excursion (goto-char position) (current-indentation)))

(defun nabella--declaration-at-p (position)
  "Whether a command that stands outside proofs starts at POSITION."
  (save-excursion
    (goto-char position)
    (let ((case-fold-search nil))
      (looking-at-p (nabella--words nabella-declarations)))))

(defun nabella--in-clause-body-p (start)
  "Whether point is after the := of a clause, in the definition at START."
  (save-excursion
    (and (nabella-search-code #'re-search-backward ":=\\|;\\|\\_<by\\_>" start)
         (looking-at-p ":="))))

(defun nabella--continuation-column (start)
  "Return the column for a later line of the command at START."
  (let ((bracket (nth 1 (syntax-ppss))))
    (if (and bracket (>= bracket start))
        (save-excursion (goto-char bracket) (1+ (current-column)))
      (+ (nabella--indentation-at start)
         (* nabella-indent-offset
            (if (or (looking-at-p ":=") (nabella--in-clause-body-p start)) 2 1))))))

(defun nabella--tactic-column ()
  "Return the column for a line that starts with a tactic or a comment.
How deep a tactic stands is its author's choice, so it stays, and a
second \\[indent-for-tab-command] tries the other depths."
  (let* ((previous (save-excursion
                     (and (nabella-search-code #'re-search-backward "\\.")
                          (nabella--indentation-at (nabella-command-start)))))
         (usual (or previous 0))
         (now (current-indentation)))
    (cond ((and (eq this-command 'indent-for-tab-command) (eq last-command this-command))
           (cond ((= now usual) (+ usual nabella-indent-offset))
                 ((> now usual) (max 0 (- usual nabella-indent-offset)))
                 ((> now 0) (max 0 (- now nabella-indent-offset)))
                 (t usual)))
          ((or (eolp) (and (= now 0) (eq this-command 'indent-for-tab-command))) usual)
          (t now))))

(defun nabella--column ()
  "Return the column for the line at whose first character point is."
  (let ((start (nabella-command-start)))
    (cond ((not (nabella-in-code-p (point))) (current-indentation))
          ((< start (point)) (nabella--continuation-column start))
          ((or (derived-mode-p 'nabella-specification-mode) (nabella--declaration-at-p (point))) 0)
          (t (nabella--tactic-column)))))

(defun nabella-indent-line ()
  "Indent the current line."
  (let ((column (save-excursion (back-to-indentation) (nabella--column))))
    (if (<= (current-column) (current-indentation))
        (indent-line-to column)
      (save-excursion (indent-line-to column)))))

(defun nabella--indent-declaration ()
  "Move a declaration to the margin as soon as its keyword is typed."
  (when (and (eq last-command-event ?\s) (> (current-indentation) 0))
    (let ((start (save-excursion (back-to-indentation) (point))))
      (when (and (nabella--declaration-at-p start) (= start (nabella-command-start)))
        (save-excursion (indent-line-to 0))))))

;;;; Modes

(defun nabella-set-up-syntax ()
  "Give this buffer Nabella's comments and indentation."
  (set-syntax-table nabella-syntax-table)
  (setq-local syntax-propertize-function #'nabella-syntax-propertize)
  (setq-local comment-start "%")
  (setq-local comment-end "")
  (setq-local comment-start-skip "\\(?:%+\\|/\\*+\\)[ \t]*")
  (setq-local comment-end-skip "[ \t]*\\(?:\n\\|\\*+/\\)")
  (setq-local parse-sexp-ignore-comments t)
  (setq-local parse-sexp-lookup-properties t)
  (setq-local indent-line-function #'nabella-indent-line)
  (setq-local indent-tabs-mode nil)
  (setq-local electric-indent-inhibit t)
  (add-hook 'post-self-insert-hook #'nabella--indent-declaration nil t))

;;;###autoload
(define-derived-mode nabella-specification-mode prog-mode "Nabella spec"
  "Major mode for the .sig and .mod files of a specification."
  :syntax-table nabella-syntax-table
  (nabella-set-up-syntax)
  (setq font-lock-defaults '(nabella-specification-keywords)))

(provide 'nabella-syntax)

;;; nabella-syntax.el ends here
