"""A small document in each format, with most things that it can hold. Each "recieve" is prose, and no "teh" is."""

MARKDOWN = """---
title: teh
---
# We recieve it {#teh}

We *recieve* a [long
letter](teh "teh") and `teh` or $teh$ today.[^teh]

> - We recieve it,
> and are lazy.
>   ```teh
>   teh
>   ```

    teh

| We | Notes |
|----|-------|
| `teh` | We recieve it. |

<div class="teh">
We recieve it. <!-- teh

teh -->
</div>

$$
teh
$$

<!-- trigrammar: off -->
We teh it.
<!-- trigrammar: on -->

[^teh]: We recieve it.

[teh]: /teh
"""
LATEX = r"""\documentclass{teh}
\newcommand{\teh}[1]{teh

teh}
\begin{document}
\section{We recieve it}\label{teh}
We \emph{recieve} a long % teh
letter~\cite{teh} and $teh$ today.\footnote{We recieve
it.}
\begin{figure}[teh]
  \caption{We recieve it.}
\end{figure}
\begin{verbatim}
teh

teh
\end{verbatim}
\[
teh
\]

We teh it. % trigrammar: ignore

\begin{itemize}
\item We recieve it.
\end{itemize}
\end{document}
"""
RST = """We recieve it
=============

We *recieve* a `long
letter <teh>`_ and ``teh`` or :math:`teh` today::

    teh

    teh

.. note:: We recieve
   it.

.. image:: teh.png
   :class: teh
   :alt: We recieve it.

.. teh
   teh

* We recieve it.

  >>> teh

.. trigrammar: ignore

We teh it.

=====  ==============
We     We recieve it.
=====  ==============
"""
HTML = """<!DOCTYPE html>
<title>We recieve it</title>
<script>
if (teh <b) teh()
</script>
<h1 class="teh">We recieve it</h1>
<p>We <em>recieve</em> a <a href="teh"
  class="teh">long

letter</a> and <code>teh</code> today.
<img src="teh" alt="We recieve it.">
<pre>
teh
</pre>
<!-- teh
teh -->
<p>We teh it. <!-- trigrammar: ignore -->
<ul><li>We recieve it.</ul>
"""
TEXT = """We *recieve* a long
letter and `teh` today.

```
teh
```

~~~

> We
> recieve it.

___

~~~

We recieve it.
"""
DOCUMENTS = {"markdown": MARKDOWN, "latex": LATEX, "rst": RST, "html": HTML, "text": TEXT}


def shuffled(format, random, lines=25):
    """Lines of the format's document in any order, which opens and closes its blocks in every way."""
    return "\n".join(random.choices(DOCUMENTS[format].split("\n"), k=lines))
