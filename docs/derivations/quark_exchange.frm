#-
* The one-loop QCD correction to quark exchange in q(p1) qbar(p2) -> V(k1) V(k2), reduced to scalar
* integrals in D = 4 - 2 ep dimensions. docs/one-loop.md has the conventions; one_loop.py runs this.
*
* Units: s = 1. Every external vector is expanded in p1, p2 and two null transverse vectors n and m:
*     k1 = (1 - x) p1 + y p2 + n + w m,   with n.m = -1/2, so that w = pT^2.
* The quark current vbar gamma^mu u is n.
Off statistics;
Format nospaces;

Symbols D, ep(:2), x, y, w, d0, ..., d3, perp2, c1, c2, c3;
Dimension D;
Indices mu, nu, rho;
Vectors p1, p2, n, m, l, perp, k1, k2, q, e1, e2, r0, ..., r3;
CTensor transverse;
CFunctions inverse, numerator, ratio, scalar, bosons;

#define t "(-x*y-w)"
#define a "(y+`t')"
#define b "(x+`t')"

* Turns products of external vectors into polynomials.
#procedure components
    id r0 = 0;
    id r1 = p1;
    id r2 = q;
    id r3 = -p2;
    id k2 = p2 + q;
    id k1 = p1 - q;
    #do product = {p1.p1,p2.p2,n.n,m.m,p1.n,p1.m,p2.n,p2.m}
        id `product' = 0;
    #enddo
    id p1.p2 = 1/2;
    id n.m = -1/2;
* q = x p1 - y p2 - n - w m.
    id q.p1 = -y/2;
    id q.p2 = x/2;
    id q.n = w/2;
    id q.m = 1/2;
    id q.q = `t';
#endprocedure

* Gathers the coefficient of each integral into one ratio of polynomials.
#procedure rationalise
    AntiBracket x, y, w;
    .sort
    Collect numerator;
    .sort
    PolyRatFun ratio;
    id numerator(c1?) = ratio(c1*(x*y*w)^4, (x*y*w)^4);
    id inverse(c1?) = ratio(1, c1);
    .sort
    PolyRatFun;
#endprocedure

* Propagator i is 1/di, with di = (l + ri)^2; the gluon is 0. This takes the terms that have the
* propagators i0, ..., i`rank' to a scalar integral and to terms with fewer propagators. Arguments
* beyond those repeat i0. The loop momentum is split into its parts along and across the external
* momenta: the first is fixed by the di, and the second is averaged over its directions.
#procedure reduce(name,rank,i0,i1,i2,i3)
    #define complete "count(d`i0',1) < 0 && count(d`i1',1) < 0 && count(d`i2',1) < 0 && count(d`i3',1) < 0"
* The Gram matrix of the external momenta, padded with the unit matrix, and its minors.
    #do i = 1, 3
        #do j = 1, 3
            #$g`i'`j' = (r`i`i''(mu) - r`i0'(mu))*(r`i`j''(mu) - r`i0'(mu))
                        + delta_(`i', `j')*thetap_(`i' - `rank');
            #inside $g`i'`j'
                #call components
            #endinside
        #enddo
    #enddo
    #do i = 1, 3
        #do j = 1, 3
            #$minor`i'`j' = $g{`i'%3+1}{`j'%3+1}*$g{(`i'+1)%3+1}{(`j'+1)%3+1}
                          - $g{`i'%3+1}{(`j'+1)%3+1}*$g{(`i'+1)%3+1}{`j'%3+1};
        #enddo
    #enddo
    #$gram = $g11*$minor11 + $g12*$minor12 + $g13*$minor13;
    #if termsin($gram) == 1
        #$inverse = 1/$gram;
    #else
        #$inverse = inverse($gram);
    #endif

    if (`complete');
        #do i = 0, 3
            id d`i' = l.l + 2*l.r`i' + r`i'.r`i';
        #enddo
        id l.l = d`i0' - 2*l.r`i0' - r`i0'.r`i0';
    endif;
    if (`complete') Multiply scalar(0);
    #call components
    .sort
    if (match(scalar(0))) id l = perp - r`i0'
    #do i = 1, `rank'
        + c`i'*(r`i`i'' - r`i0')
    #enddo
    ;
    ToTensor perp, transverse;
    id transverse(mu?) = 0;
    id transverse(mu?, nu?, rho?) = 0;
    #call components
    .sort
    id transverse(mu?, nu?) = perp2*sum_(D, 0, 2, (2*ep)^D/(4 - `rank')^(D + 1))*(d_(mu, nu)
    #do i = 1, `rank'
        #do j = 1, `rank'
            - (r`i`i''(mu) - r`i0'(mu))*(r`i`j''(nu) - r`i0'(nu))*$minor`i'`j'*$inverse
        #enddo
    #enddo
    );
    #call components
    .sort
    id perp2 = d`i0'
    #do i = 1, `rank'
        - c`i'*(d`i`i'' - d`i0' - $g`i'`i')/2
    #enddo
    ;
    #do i = 1, `rank'
        #do power = 1, 3
            id once c`i' =
            #do j = 1, `rank'
                + $minor`i'`j'*$inverse*(d`i`j'' - d`i0' - $g`j'`j')/2
            #enddo
            ;
            .sort
        #enddo
    #enddo
    if (`complete');
        id scalar(0) = scalar(`name');
        Multiply replace_(d0, 1, d1, 1, d2, 1, d3, 1);
    endif;
    id scalar(0) = 1;
#endprocedure

* The diagrams, in units of C_F alpha_s/(4 pi) and with the measure d^Dl/(i pi^(D/2)).
#define quark1 "(g_(1,l) + g_(1,p1))/d1"
#define quark2 "(g_(1,l) + g_(1,q))/d2"
#define quark3 "(g_(1,l) - g_(1,p2))/d3"
Local tree = g_(1,e2,q,e1)*inverse(`t');
Local schannel = e1.e2*(g_(1,k1) - g_(1,k2)) + 2*e1.k2*g_(1,e2) - 2*e2.k1*g_(1,e1);
Local loop = g_(1,mu)*`quark3'*g_(1,e2)*`quark2'*g_(1,e1)*`quark1'*g_(1,mu)/d0
           + g_(1,e2,q,mu)*`quark2'*g_(1,e1)*`quark1'*g_(1,mu)*inverse(`t')/d0
           + g_(1,mu)*`quark3'*g_(1,e2)*`quark2'*g_(1,mu,q,e1)*inverse(`t')/d0
           + g_(1,e2,q,mu)*`quark2'*g_(1,mu,q,e1)*inverse(`t')^2/d0;
* The vertex correction over its tree, n.m.
Local formfactor = -2*g_(1,mu)*`quark3'*g_(1,m)*`quark1'*g_(1,mu)/d0;

* u vbar is proportional to this, and n alone picks the chirality: no gamma_5 is needed.
Multiply right, -g_(1,p1,n,p2)/2;
Tracen 1;
id D = 4 - 2*ep;
#call components
.sort

* Light-cone polarisation vectors: 1 and 2 are transverse, 0 is the longitudinal one but for a
* multiple of the boson's momentum, and 3 is that momentum.
if (count(e1, 1)) Multiply sum_(c1, 0, 3, sum_(c2, 0, 3, bosons(c1, c2)));
if (match(bosons(0, c2?))) id e1 = p1;
if (match(bosons(1, c2?))) id e1 = n + w/y*p1;
if (match(bosons(2, c2?))) id e1 = m + p1/y;
if (match(bosons(3, c2?))) id e1 = k1;
if (match(bosons(c1?, 0))) id e2 = p2;
if (match(bosons(c1?, 1))) id e2 = n - w/x*p2;
if (match(bosons(c1?, 2))) id e2 = m - p2/x;
if (match(bosons(c1?, 3))) id e2 = k2;
#call components
.sort

Symbols box, triangle1, triangle2, triangleS, C0, bubbleT, bubble1, bubble2, bubbleS;
#call reduce(box,3,0,1,2,3)
#call reduce(triangle1,2,0,1,2,0)
#call reduce(triangle2,2,0,2,3,0)
#call reduce(triangleS,2,0,1,3,0)
* From here on the Gram determinants are polynomials, and common factors must be cancelled as we go.
#call rationalise
#call reduce(C0,2,2,1,3,2)
#call rationalise
#call reduce(bubbleT,1,0,2,0,0)
#call reduce(bubble1,1,1,2,1,1)
#call reduce(bubble2,1,2,3,2,2)
#call reduce(bubbleS,1,1,3,1,1)
* What is left has no scale.
InExpression loop, formfactor;
    if (count(scalar, 1) == 0) Discard;
EndInExpression;
#call rationalise

Drop loop, formfactor;
Local remainder = loop - formfactor*tree;
Local vertex = formfactor;
.sort

* The scalar integrals (Bern, Dixon and Kosower, hep-ph/9306240), over (-s)^-ep/Gamma(1 - ep).
* Lt, La and Lb are ln(t/s), ln(k1^2/s) and ln(k2^2/s), and pole is 1/ep.
Symbols pole, Lt, La, Lb, dilogs, G;
CFunction soft;
id scalar(box) = inverse(`t')*(2*soft(0) + 2*soft(Lt) - 2*soft(La) - 2*soft(Lb) + soft(La + Lb)
                               - 2*dilogs - Lt^2);
id scalar(triangle1) = (soft(La) - soft(Lt))/y;
id scalar(triangle2) = (soft(Lb) - soft(Lt))/x;
id scalar(triangleS) = soft(0);
id scalar(C0) = C0;
id scalar(bubbleT) = pole + 2 - Lt;
id scalar(bubble1) = pole + 2 - La;
id scalar(bubble2) = pole + 2 - Lb;
id scalar(bubbleS) = pole + 2;
id soft(c1?) = pole^2 - c1*pole + c1^2/2;
id ep*pole = 1;
id ep = 0;
* dilogs is Li2(1 - k1^2/t) + Li2(1 - k2^2/t). It is traded for the function G, which is
* proportional to the box in six dimensions.
id dilogs = (La*Lb - Lt^2 - (1 - `a' - `b' + 2*`a'*`b'*inverse(`t'))*C0 - G)/2;
#call rationalise
Print +s;
.end
