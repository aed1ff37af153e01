"""The formulas of `descriptions.py` as LaTeX, which needs no package. TeX may break them at any sign."""

_SUM, _PAIRS, _PRODUCT = r"\sum_{i=1}^{D}", r"\sum_{i=1}^{D-1}", r"\prod_{i=1}^{D}"
_SQUARES = rf"{_SUM} x_i^2"
_TAIL = rf"(0.5 {_SQUARES} + {_SUM} x_i)/D + 0.5"
_CEC_LEVY = (
    rf"$\sin^2(\pi w_1) + {_PAIRS} {{(w_i - 1)^2}} {{[1 + 10 \sin^2(\pi w_i + 1)]}}"
    r" + {(w_D - 1)^2} {[1 + \sin^2(2 \pi w_D)]}$"
)

LATEX = {
    "sphere": f"${_SQUARES}$",
    "elliptic": rf"${_SUM} 10^{{6(i-1)/(D-1)}}\, x_i^2$",
    "cigar": r"$x_1^2 + 10^6 \sum_{i=2}^{D} x_i^2$",
    "discus": r"$10^6 x_1^2 + \sum_{i=2}^{D} x_i^2$",
    "sum-squares": rf"${_SUM} i\, x_i^2$",
    "sum-power": rf"${_SUM} |x_i|^{{i+1}}$",
    "schwefel-2.22": rf"${_SUM} |x_i| + {_PRODUCT} |x_i|$",
    "schwefel-2.21": r"$\max_i |x_i|$",
    "schwefel-1.2": rf"${_SUM} (\sum_{{j=1}}^{{i}} x_j)^2$",
    "step": rf"${_SUM} \lfloor x_i + 0.5 \rfloor^2$",
    "exponential": rf"$\exp(0.5 {_SQUARES}) - 1$",
    "quartic": rf"${_SUM} i\, x_i^4$",
    "quartic-noise": rf"${_SUM} i\, x_i^4 + \mathrm{{random}}[0, 1)$",
    "rosenbrock": rf"${_PAIRS} [100 (x_i^2 - x_{{i+1}})^2 + (x_i - 1)^2]$",
    "rastrigin": rf"${_SUM} [x_i^2 - 10 \cos(2 \pi x_i) + 10]$",
    "noncontinuous-rastrigin": rf"${_SUM} [y_i^2 - 10 \cos(2 \pi y_i) + 10]$, with \mbox{{$y_i = x_i$}} if"
    r" \mbox{$|x_i| < 0.5$}, else \mbox{$\mathrm{round}(2 x_i)/2$}",
    "griewank": rf"${_SQUARES}/4000 - {_PRODUCT} \cos(x_i/\sqrt{{i}}) + 1$",
    "schwefel-2.26": rf"$418.9829\, D - {_SUM} x_i \sin \sqrt{{|x_i|}}$",
    "ackley": rf"$20 + e - 20 \exp(-0.2\, ({_SQUARES}/D)^{{1/2}}) - \exp({_SUM} \cos(2 \pi x_i)/D)$",
    "penalized-1": rf"$\frac{{\pi}}{{D}} \{{10 \sin^2(\pi y_1) + {_PAIRS} {{(y_i - 1)^2}}"
    r" {[1 + 10 \sin^2(\pi y_{i+1})]} + {(y_D - 1)^2}\}"
    rf" + 100 {_SUM} {{\max(|x_i| - 10, 0)^4}}$, with \mbox{{$y_i = 1 + (x_i + 1)/4$}}",
    "penalized-2": rf"$0.1 \{{\sin^2(3 \pi x_1) + {_PAIRS} {{(x_i - 1)^2}} {{[1 + \sin^2(3 \pi x_{{i+1}})]}}"
    rf" + {{(x_D - 1)^2}} {{[1 + \sin^2(2 \pi x_D)]}}\}} + 100 {_SUM} {{\max(|x_i| - 5, 0)^4}}$",
    "alpine": rf"${_SUM} |x_i \sin x_i + 0.1\, x_i|$",
    "levy": rf"$\sin^2(3 \pi x_1) + {_PAIRS} {{(x_i - 1)^2}} {{[1 + \sin^2(3 \pi x_{{i+1}})]}}"
    r" + {|x_D - 1|} {[1 + \sin^2(3 \pi x_D)]}$",
    "weierstrass": rf"${_SUM} [w(x_i) - w(0)]$, with"
    r" $w(t) = \sum_{k=0}^{20} 0.5^k {\cos(2 \pi\, 3^k (t + 0.5))}$",
    "schaffer": rf"$0.5 + (\sin^2 \sqrt{{q}} - 0.5)/(1 + 0.001\, q)^2$, with \mbox{{$q = {_SQUARES}$}}",
    "himmelblau": rf"$\frac{{1}}{{D}} {_SUM} (x_i^4 - 16 x_i^2 + 5 x_i)$",
    "michalewicz": rf"$-{_SUM} \sin(x_i) \sin^{{20}}(i\, x_i^2/\pi)$",
    "modified-schwefel": rf"$418.9829\, D - {_SUM} y_i \sin \sqrt{{|y_i|}}$, with"
    r" \mbox{$y_i = x_i + 420.9687$}, folded back beyond $\pm 500$",
    "katsuura": rf"$\frac{{10}}{{D^2}} \{{{_PRODUCT} [1 + i \sum_{{k=1}}^{{32}}"
    r" |2^k x_i - \mathrm{round}(2^k x_i)|/2^k]^{10/D^{1.2}} - 1\}$",
    "happycat": rf"$|{_SQUARES} - D|^{{1/4}} + {_TAIL}$",
    "hgbat": rf"$|({_SQUARES})^2 - ({_SUM} x_i)^2|^{{1/2}} + {_TAIL}$",
    "griewank-rosenbrock": rf"${_SUM} [t_i^2/4000 - \cos t_i + 1]$, with"
    r" $t_i = 100 {(y_i^2 - y_{i+1})^2} + {(y_i - 1)^2}$, \mbox{$y = x + 1$} and \mbox{$y_{D+1} = y_1$}",
    "powers": rf"${_SUM} |x_i|^i$",
    "zakharov": rf"${_SQUARES} + s^2 + s^4$, with \mbox{{$s = 0.5 {_SUM} i\, x_i$}}",
    "levy-2017": rf"{_CEC_LEVY}, with \mbox{{$w_i = 1 + (x_i - 1)/4$}}",
    "levy-2022": rf"{_CEC_LEVY}, with \mbox{{$w_i = 1 + x_i/4$}}",
    "schaffer-f7": rf"$\{{{_PAIRS} \sqrt{{s_i}}\, [1 + \sin^2(50 s_i^{{0.2}})]/(D - 1)\}}^2$, with"
    r" \mbox{$s_i = (x_i^2 + x_{i+1}^2)^{1/2}$}",
    "expanded-scaffer": rf"${_SUM} \mathrm{{Schaffer}}(x_i, x_{{i+1}})$, with \mbox{{$x_{{D+1}} = x_1$}}",
}
