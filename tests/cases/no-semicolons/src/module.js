'use hira'
export const seen = []
const hidden = 'BUILD_TIME'
;[1, 2].forEach((n) => seen.push(n))
export const outputs = (hidden.length, { size: hidden.length })
;(() => seen.push(3))()
