;;; driver.el --- Driving Proof General from tests  -*- lexical-binding: t -*-

;;; Commentary:

;; The tests run in a scratch folder, with the prover on the PATH.

;;; Code:

(require 'ert)

(defvar proof-goals-buffer)
(defvar proof-response-buffer)
(defvar proof-shell-buffer)
(defvar proof-shell-busy)
(declare-function proof-goto-point "pg-user")
(declare-function proof-shell-exit "proof-shell")
(declare-function proof-unprocessed-begin "proof-script")

(defconst driver-naturals
  "Kind nat type. Type z nat. Type s nat -> nat.
Define add : nat -> nat -> nat -> prop by
  add z N N;  % A period. In a comment.
  add (s M) N (s K) := add M N K.
/* One. /* Two. */ % Three. */
Theorem add_succ : forall A B C, add A B C -> add A (s B) (s C).
induction on 1. intros. case H1.
  search.
  apply IH to H2. search.
")

(defconst driver-endless
  "Kind i type. Type l, r i -> i.
Define grow : i -> prop by grow X := grow (l X) \\/ grow (r X).
Theorem endless : forall X, grow X. intros. search 100. skip.
")

(defun driver-until (condition)
  "Take output from the prover until CONDITION, a function, holds."
  (let ((deadline (+ (float-time) 120)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "Timed out"))
      (accept-process-output nil 0.02))))

(defun driver-wait ()
  "Wait until the prover has answered everything."
  (driver-until (lambda () (not proof-shell-busy))))

(defun driver-end-of (text)
  "Return the position just after the first TEXT."
  (save-excursion
    (goto-char (point-min))
    (let ((case-fold-search nil))
      (search-forward text))))

(defun driver-go (position)
  "Move the end of the locked region to POSITION, as a user does."
  (goto-char position)
  (proof-goto-point)
  (driver-wait))

(defun driver-go-after (text)
  "Move the end of the locked region to just after TEXT."
  (driver-go (driver-end-of text)))

(defun driver-locked-p (text)
  "Whether the locked region ends just after the first TEXT."
  (= (proof-unprocessed-begin) (driver-end-of text)))

(defun driver-goals ()
  "Return the text of the goals buffer."
  (with-current-buffer proof-goals-buffer (buffer-substring-no-properties (point-min) (point-max))))

(defun driver-response ()
  "Return the text of the response buffer."
  (with-current-buffer proof-response-buffer
    (buffer-substring-no-properties (point-min) (point-max))))

(defun driver-wait-until-sent (command)
  "Wait until COMMAND has gone to the prover."
  (driver-until (lambda ()
                  (with-current-buffer proof-shell-buffer
                    (string-suffix-p (concat command "\n") (buffer-string))))))

(defun driver-visit (file text body)
  "Visit FILE, first writing TEXT to it unless that is nil, and call BODY."
  (when text
    (make-directory (file-name-directory (expand-file-name file)) t)
    (write-region text nil file nil 'quietly))
  (let ((buffer (find-file-noselect file)))
    (unwind-protect
        (save-current-buffer
          (switch-to-buffer buffer)
          (funcall body))
      (when (buffer-live-p (bound-and-true-p proof-shell-buffer))
        (proof-shell-exit t))
      (with-current-buffer buffer (set-buffer-modified-p nil))
      (kill-buffer buffer))))

(defmacro driver-with-file (file text &rest body)
  "Run BODY in a buffer that visits FILE, which holds TEXT unless that is nil."
  (declare (indent 2))
  `(driver-visit ,file ,text (lambda () ,@body)))

(provide 'driver)

;;; driver.el ends here
