/** What the manual adds to the base styles. */
export const MANUAL_STYLES = `
body{padding:0;background:var(--card);line-height:1.65;overflow-wrap:break-word}
header{display:flex;flex-wrap:wrap;align-items:center;justify-content:space-between;gap:.625rem 1rem;padding:.75rem max(1rem,50vw - 41rem);border-bottom:1px solid var(--line)}
header form{display:flex;flex:1 1 100%;gap:.5rem}
header input,header button{padding:.375rem .875rem}
.home{color:inherit;font-size:1.1rem;font-weight:650;text-decoration:none}
.home span{font-weight:400}
.columns{max-width:84rem;margin:0 auto;padding:0 1rem}
main{min-width:0;max-width:none;margin:0;padding:1.75rem 0 3rem;border:0}
article{min-width:0;max-width:50rem}
h1{margin-bottom:1rem;font-size:1.9rem}
h2{margin-top:2.5rem;font-size:1.3rem;letter-spacing:-.01em}
:is(h1,h2,h3,h4)[id] a{color:inherit;text-decoration:none}
:is(h2,h3,h4)[id] a:hover{text-decoration:underline}
[id]{scroll-margin-top:1.5rem}
ul,ol{margin:0 0 1rem;padding-left:1.5rem}
li{margin:.375rem 0}
code{padding:.1em .3em;border-radius:.25rem;background:var(--well)}
pre{overflow-x:auto;white-space:pre}
img{max-width:100%;border:1px solid var(--line);border-radius:.5rem}
blockquote{margin:0 0 1rem;padding:.75rem 1rem;border-left:3px solid var(--accent);background:var(--tint)}
blockquote p{margin:0}
.table{margin:0 0 1rem;overflow-x:auto}
table{margin:0}
::placeholder{color:var(--muted)}
tr:has(:target){background:var(--tint)}
.index ul{display:grid;grid-template-columns:repeat(auto-fill,minmax(15rem,1fr));gap:.75rem;padding:0;list-style:none}
.index li{margin:0;padding:.75rem 1rem;border:1px solid var(--line);border-radius:.625rem;color:var(--muted);font-size:.9rem;line-height:1.5}
.index li>a:first-child{display:block;font-size:1rem;font-weight:600;text-decoration:none}
.hit h2{margin:1.5rem 0 .125rem;font-size:1.05rem}
mark{background:var(--tint);color:inherit;font-weight:650}
nav{font-size:.9rem}
nav a{display:block;padding:.25rem .75rem;border-radius:.375rem;color:var(--muted);text-decoration:none}
nav a:hover{background:var(--well);color:var(--text)}
nav a[aria-current]{background:var(--tint);color:var(--accent);font-weight:600}
.contents{padding:1.5rem 0;border-top:1px solid var(--line)}
.contents:target{background:none;outline:0}
.contents p{margin:1rem 0 0;padding-top:1rem;border-top:1px solid var(--line)}
summary{padding:.375rem 0;font-weight:600;cursor:pointer}
.on-page{display:none}
@media(max-width:40rem){
table,tbody,tr,td{display:block}
thead,td:empty{display:none}
tr{padding:.625rem 0;border-top:1px solid var(--line)}
td{padding:.125rem 0;border:0}
td:first-child{font-weight:600}
td+td[data-column]::before{content:attr(data-column) ": ";color:var(--muted)}
}
@media(min-width:52rem){
header form{flex:0 1 26rem}
.to-contents{display:none}
.columns{display:grid;grid-template-columns:15rem minmax(0,1fr);gap:2.5rem}
.contents,.on-page{position:sticky;top:0;align-self:start;max-height:100vh;overflow-y:auto}
.contents{order:-1;padding:1.75rem .25rem;border:0}
}
@media(min-width:76rem){
main{display:grid;grid-template-columns:minmax(0,1fr) 13rem;gap:2rem}
.on-page{display:block;padding:.5rem .25rem}
.on-page strong{display:block;padding:.25rem .75rem;font-weight:600}
}
`;
