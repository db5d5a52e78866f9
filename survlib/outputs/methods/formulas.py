"""The appendix's formulas. They do not depend on the data, so they are shipped as pictures in `typeset/`.

After a change here, run `python -m survlib.outputs.methods.typesetting`.
"""

import re
from pathlib import Path

from survlib.tables.model import Formula, Image

FOLDER = Path(__file__).with_name("typeset")
FORMULAS = {
    "kaplan_meier": (
        r"\hat S(t)=\prod_{t_j\leq t}\left(1-\dfrac{d_j}{n_j}\right),\qquad"
        r"\mathrm{var}\,\hat S(t)=\hat S(t)^2\sum_{t_j\leq t}\;\dfrac{d_j}{n_j(n_j-d_j)}"
    ),
    "nelson_aalen": (
        r"\hat H(t)=\sum_{t_j\leq t}\;\dfrac{d_j}{n_j},\qquad"
        r"\mathrm{var}\,\hat H(t)=\sum_{t_j\leq t}\;\dfrac{d_j}{n_j^2}"
    ),
    "rmst": r"\hat\mu(\tau)=\int_0^{\tau}\,\hat S(t)\,dt",
    "logrank": r"U_g=\sum_j\,w_j\left(d_{gj}-d_j\dfrac{n_{gj}}{n_j}\right),\qquad\chi^2=U^{\mathsf{T}}V^{-}U",
    "gehan": r"W=\sum_{i\in A}\,u_i,\qquad\mathrm{var}\,W=\dfrac{nm}{(n+m)(n+m-1)}\,\sum_i\,u_i^2",
    "cox": r"h(t,x)=h_0(t)\,\exp(\beta^{\mathsf{T}}x)",
    "parametric": (
        r"S(t)=e^{-(\lambda t)^{\gamma}},\qquad h(t)=\lambda e^{\gamma t},"
        r"\qquad S(t)=\dfrac{1}{1+(\lambda t)^{\gamma}}"
    ),
    "turnbull": r"L=\prod_{l_i<r_i}\;[S(l_i)-S(r_i)]\;\prod_{l_i=r_i}\;[S(r_i^{-})-S(r_i)]",
    "imputed_variance": r"V_{\mathrm{ZS}}=W+\left(1+\dfrac{1}{M}\right)B,\qquad V_{\mathrm{HLY}}=W-B",
    "interval_cox": r"S(t,x)=\exp\left(-H_0(t)\,e^{\beta^{\mathsf{T}}x}\right)",
    "cumulative_incidence": r"\hat F(t)=\sum_{t_j\leq t}\;\hat S(t_{j-1})\,\dfrac{d_{1j}}{n_j}",
    "non_inferiority": r"z=\pm\dfrac{\ln m-\hat\beta}{\mathrm{se}(\hat\beta)},\qquad p=1-\Phi(z)",
    "obrien_fleming": r"\alpha(t)=2-2\,\Phi\left(\Phi^{-1}(1-\alpha/2)\,/\sqrt{t}\right)",
    "pocock": r"\alpha(t)=\alpha\,\ln(1+(e-1)\,t)",
    "hwang_shih_decani": r"\alpha(t)=\alpha\,\dfrac{1-e^{-\gamma t}}{1-e^{-\gamma}}",
    "power": r"\alpha(t)=\alpha\,t^{\rho}",
    "graph": r"w_l\leftarrow w_l+w_j\,g_{jl},\qquad g_{lk}\leftarrow\dfrac{g_{lk}+g_{lj}\,g_{jk}}{1-g_{lj}\,g_{jl}}",
    "conditional_power": r"\Phi\left(\dfrac{z\sqrt{t}+\theta\,(1-t)-c}{\sqrt{1-t}}\right)",
    "bayes": r"q_j\sim\mathrm{Beta}(a+d_j,\;b+n_j-d_j),\qquad S(t)=\prod_{t_j\leq t}(1-q_j)",
    "martingale": (
        r"\alpha_i=-\dfrac{\ln p_i}{t_i},\qquad"
        r"\tau=\dfrac{\beta\,\Sigma\,1/\alpha_i^{(1)}-\Sigma\,1/\alpha_i^{(0)}}{\beta-1}"
    ),
}


def formula(name: str) -> Formula:
    svg, png = ((FOLDER / f"{name}.{ending}").read_bytes() for ending in ("svg", "png"))
    width = re.search(rb'width="([\d.]+)pt"', svg)
    assert width is not None
    return Formula(FORMULAS[name], Image(svg, png, float(width[1])))
