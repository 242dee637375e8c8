/* The part of the interpreter that calls nothing. patches/11-interpreter.patch includes it in quickjs.c.

   V8 saves every register around a call, and it does so on the paths beside the call too. A loop without any keeps its
   variables in registers. So this one does what is common and simple, and stops before an instruction that needs more.
   It must then have changed nothing: general_step() does that instruction from its start. */

/* The two halves of a value. As 64-bit operations, tests of a tag would need constants that V8 holds in registers. */
#define TAG(value) (((volatile int32_t *)&(value))[1])
#define INT(value) (((volatile int32_t *)&(value))[0])
#define PTR(value) ((void *)INT(value))
#define IS_COUNTED(tag) ((uint32_t)(tag) >= (uint32_t)JS_TAG_FIRST)
#define IS_NULLISH(tag) ((uint32_t)(tag) - JS_TAG_NULL <= 1)

/* In memory for the same reason. */
static volatile JSValue tagged[] = {
    JS_FALSE, JS_TRUE, JS_NULL, JS_UNDEFINED, JS_UNINITIALIZED, JS_MKVAL(JS_TAG_STRING, 0),
    (uint64_t)JS_FLOAT64_TAG_ADDEND << 32,
};
enum { FALSE_AT, TRUE_AT, NULL_AT, UNDEFINED_AT, UNINITIALIZED_AT, STRING_AT, FLOAT_ADDEND_AT };

#define QUICK static inline __attribute__((always_inline))

QUICK void copy_value(JSValue *to, JSValue *from)
{
    *to = *from;
    if (IS_COUNTED(TAG(*from)))
        JS_REF_COUNT(PTR(*from))++;
}

/* Gives up a reference, unless it is the last. */
QUICK bool release_shared(JSValue *value)
{
    if (!IS_COUNTED(TAG(*value)))
        return true;
    void *p = PTR(*value);
    if (JS_REF_COUNT(p) == 1)
        return false;
    JS_REF_COUNT(p)--;
    return true;
}

/* The functions that follow give this, or NULL, where only general_step() can tell. */
#define UNKNOWN (-1)

QUICK int truth_of(JSValue *value)
{
    int tag = TAG(*value);
    if ((uint32_t)tag <= JS_TAG_UNDEFINED)
        return INT(*value) != 0;
    if (tag == JS_TAG_OBJECT)
        return true;
    return tag == JS_TAG_STRING ? ((JSString *)PTR(*value))->len != 0 : UNKNOWN;
}

QUICK JSAtom name_of_type(JSValue *value)
{
    int tag = TAG(*value);
    if (tag != JS_TAG_OBJECT)
        return tag == JS_TAG_STRING ? JS_ATOM_string : tag == JS_TAG_INT ? JS_ATOM_number : JS_ATOM_NULL;
    int class_id = ((JSObject *)PTR(*value))->class_id;
    if (class_id == JS_CLASS_BYTECODE_FUNCTION)
        return JS_ATOM_function;
    return class_id == JS_CLASS_OBJECT || class_id == JS_CLASS_ARRAY ? JS_ATOM_object : JS_ATOM_NULL;
}

/* Whether all values that equal one with this tag have the same tag, floats aside. */
QUICK bool is_simple_tag(int tag)
{
    return (uint32_t)(tag - JS_TAG_OBJECT) <= JS_TAG_UNDEFINED - JS_TAG_OBJECT || tag == JS_TAG_STRING;
}

QUICK int equality_of_strings(JSString *p, JSString *q)
{
    if (p == q)
        return true;
    if (p->len != q->len || (p->atom_type && q->atom_type))
        return false;
    if (p->len == 0 || p->is_wide_char || q->is_wide_char || p->kind || q->kind)
        return UNKNOWN;
    if (*(uint8_t *)&p[1] != *(uint8_t *)&q[1])
        return false;
    return p->len == 1 ? true : UNKNOWN;
}

QUICK int equality_of(JSValue *a, JSValue *b, bool is_strict)
{
    int tag = TAG(*a), other = TAG(*b);
    if (!is_simple_tag(tag))
        return UNKNOWN;
    if (tag == other)
        return tag == JS_TAG_STRING ? equality_of_strings(PTR(*a), PTR(*b)) : INT(*a) == INT(*b);
    if (!is_simple_tag(other))
        return UNKNOWN;
    if (is_strict)
        return false;
    return IS_NULLISH(tag) || IS_NULLISH(other) ? IS_NULLISH(tag) && IS_NULLISH(other) : UNKNOWN;
}

QUICK bool read_number(JSValue *value, double *number)
{
    int tag = TAG(*value);
    if (tag == JS_TAG_INT)
        *number = INT(*value);
    else if (JS_TAG_IS_FLOAT64(tag))
        *number = uint64_as_float64(*value + tagged[FLOAT_ADDEND_AT]);
    else
        return false;
    return true;
}

/* Where the value of a data property is, on the object or its prototypes. */
QUICK JSValue *find_field(JSObject *p, JSAtom atom)
{
    do {
        JSProperty *property;
        JSShapeProperty *found = find_own_property(&property, p, atom);
        if (found)
            return found->flags & JS_PROP_TMASK ? NULL : &property->u.value;
        if (p->is_exotic && (p->class_id != JS_CLASS_ARRAY || __JS_AtomIsTaggedInt(atom)))
            return NULL;
    } while ((p = p->shape->proto));
    return (JSValue *)&tagged[UNDEFINED_AT];
}

QUICK JSValue *find_element(JSValue *array, JSValue *index)
{
    if (TAG(*array) != JS_TAG_OBJECT || TAG(*index) != JS_TAG_INT)
        return NULL;
    JSObject *p = PTR(*array);
    uint32_t at = INT(*index);
    return p->class_id == JS_CLASS_ARRAY && at < p->u.array.count ? &p->u.array.u.values[at] : NULL;
}

static JSValue js_string_charCodeAt(JSContext *ctx, JSValueConst this_val, int argc, JSValueConst *argv);

/* For a call with one argument. Lexers make this one more often than all others together. */
QUICK int char_code_of(JSValue *receiver, JSValue *function, JSValue *index)
{
    if (TAG(*receiver) != JS_TAG_STRING || TAG(*index) != JS_TAG_INT || TAG(*function) != JS_TAG_OBJECT)
        return UNKNOWN;
    JSObject *f = PTR(*function);
    JSString *p = PTR(*receiver);
    uint32_t at = INT(*index);
    if (f->class_id != JS_CLASS_C_FUNCTION || f->u.cfunc.c_function.generic != js_string_charCodeAt || at >= p->len)
        return UNKNOWN;
    return string_get(p, at);
}

/* The operands. Wasm has only positive offsets, so `stack` points at the lowest. */
#define THIRD stack[0]
#define SECOND stack[1]
#define TOP stack[2]
#define FREE_SLOT stack[3]

/* Each of these ends an instruction. `size` counts its bytes, and `growth` is what it adds to the stack. */
#define NEXT(size, growth) { pc += (size); stack += (growth); continue; }
#define PUSH(size, value) { FREE_SLOT = (value); NEXT(size, 1) }
#define PUSH_COPY(size, place) { copy_value(&FREE_SLOT, &(place)); NEXT(size, 1) }
/* The caller frees what has lost its last reference. */
#define REPLACE(size, growth, place, replacement) { \
    JSValue *slot = &(place), next = (replacement); \
    int old_tag = TAG(*slot); \
    void *old = PTR(*slot); \
    *slot = next; \
    pc += (size); \
    stack += (growth); \
    if (!IS_COUNTED(old_tag) || --JS_REF_COUNT(old) > 0) \
        continue; \
    call->value = JS_MKPTR(old_tag, old); \
    return (Stop){ pc, (uintptr_t)&FREE_SLOT | HAS_GARBAGE }.both; \
}
#define POP_INTO(size, place) REPLACE(size, -1, place, TOP)
#define REPLACE_WITH_COPY(size, growth, place, source) { \
    JSValue *from = &(source); \
    if (IS_COUNTED(TAG(*from))) \
        JS_REF_COUNT(PTR(*from))++; \
    REPLACE(size, growth, place, *from) \
}
#define JUMP_IF(condition, size, distance) NEXT((condition) ? 1 + (distance) : (size), 0)
#define NEED(condition) if (unlikely(!(condition))) break

#define ARE_INTS ((TAG(SECOND) | TAG(TOP)) == JS_TAG_INT)
#define ON_INTS(expression) { \
    NEED(ARE_INTS); \
    int32_t a = INT(SECOND), b = INT(TOP); \
    SECOND = js_int32(expression); \
    NEXT(1, -1) \
}
/* A NaN has one encoding, which general_step() knows. */
#define ON_FLOATS(operator) { \
    double a, b; \
    NEED(read_number(&SECOND, &a) && read_number(&TOP, &b) && !isnan(a = a operator b)); \
    SECOND = float64_as_uint64(a) - tagged[FLOAT_ADDEND_AT]; \
    NEXT(1, -1) \
}
#define ARITHMETIC(operator, is_int) { \
    if (ARE_INTS) { \
        int64_t result = (int64_t)INT(SECOND) operator INT(TOP); \
        if (result == (int32_t)result && (is_int)) { \
            SECOND = js_int32(result); \
            NEXT(1, -1) \
        } \
    } \
    ON_FLOATS(operator) \
}
#define COMPARE(operator) { \
    double a, b; \
    if (ARE_INTS) \
        truth = INT(SECOND) operator INT(TOP); \
    else if (read_number(&SECOND, &a) && read_number(&TOP, &b)) \
        truth = a operator b; \
    else \
        break; \
    pc++; \
    stack -= 2; \
    goto use_truth; \
}
#define EQUALITY(is_strict, is_negated) { \
    NEED((truth = equality_of(&SECOND, &TOP, is_strict)) != UNKNOWN); \
    truth ^= (is_negated); \
    goto release_two; \
}
#define TEST(condition) { \
    truth = (condition); \
    NEED(truth != UNKNOWN && release_shared(&TOP)); \
    pc++; \
    stack--; \
    goto use_truth; \
}
#define BRANCH(wanted, size, distance) { \
    NEED((truth = truth_of(&TOP)) != UNKNOWN && release_shared(&TOP)); \
    stack--; \
    JUMP_IF(truth == (wanted), size, distance) \
}
/* The test of a `case` with a small number. Lexers have dozens in a row. */
#define IS_SMALL_CASE(pc) ((pc)[0] == OP_dup && (pc)[1] == OP_push_i8 && (pc)[3] == OP_strict_eq)
#define IS_INT_BELOW_MAX(value) (TAG(value) == JS_TAG_INT && INT(value) != INT32_MAX)
#define IS_INT_ABOVE_MIN(value) (TAG(value) == JS_TAG_INT && INT(value) != INT32_MIN)

/* Reading, and writing with and without a pop. */
#define VARIABLE(kind, size, place) \
    case OP_get_##kind: PUSH_COPY(size, place) \
    case OP_put_##kind: POP_INTO(size, place) \
    case OP_set_##kind: REPLACE_WITH_COPY(size, 0, place, TOP)
#define NUMBERED_VARIABLES(n) \
    VARIABLE(loc##n, 1, locals[n]) \
    VARIABLE(arg##n, 1, args[n]) \
    VARIABLE(var_ref##n, 1, *call->var_refs[n]->pvalue)
/* Reading or writing a variable that may be used before its declaration, for which general_step() throws. */
#define ONCE_INITIALIZED(ACCESS, address) \
    place = (address); \
    NEED(TAG(*place) != JS_TAG_UNINITIALIZED); \
    ACCESS(3, *place)

/* The next instruction, and the address of the stack's first free slot. */
typedef union Stop {
    struct { uint8_t *pc; uintptr_t sp; };
    uint64_t both;
} Stop;
/* Added to that address if `call->value` is to be freed. The next instruction has then not been tried. */
#define HAS_GARBAGE 1

static no_inline uint64_t quick_steps(Call *call, uint8_t *pc, JSValue *stack, JSValue *locals, JSValue *args)
{
    for (;;) {
        JSValue *place;
        int truth;

        switch (*pc) {
        case OP_push_minus1: case OP_push_0: case OP_push_1: case OP_push_2: case OP_push_3:
        case OP_push_4: case OP_push_5: case OP_push_6: case OP_push_7:
            PUSH(1, js_int32(*(volatile uint8_t *)pc - OP_push_0))
        case OP_push_i8: PUSH(2, js_int32(get_i8(pc + 1)))
        case OP_push_i16: PUSH(3, js_int32(get_i16(pc + 1)))
        case OP_push_i32: PUSH(5, js_int32(get_u32(pc + 1)))
        case OP_push_false: PUSH(1, tagged[FALSE_AT])
        case OP_push_true: PUSH(1, tagged[TRUE_AT])
        case OP_null: PUSH(1, tagged[NULL_AT])
        case OP_undefined: PUSH(1, tagged[UNDEFINED_AT])
        case OP_push_const8: PUSH_COPY(2, call->b->cpool[pc[1]])
        case OP_push_const: PUSH_COPY(5, call->b->cpool[get_u32(pc + 1)])
        case OP_push_this:
            NEED(TAG(call->this_obj) == JS_TAG_OBJECT);
            PUSH_COPY(1, call->this_obj)
        case OP_push_empty_string: {
            JSString *text = call->ctx->rt->atom_array[JS_ATOM_empty_string];
            JS_REF_COUNT(text)++;
            PUSH(1, tagged[STRING_AT] | (uintptr_t)text)
        }
        case OP_push_atom_value: {
            NEED(!__JS_AtomIsTaggedInt(get_u32(pc + 1)));
            JSString *text = call->ctx->rt->atom_array[get_u32(pc + 1)];
            NEED(text->atom_type == JS_ATOM_TYPE_STRING);
            if ((pc[5] == OP_strict_eq || pc[5] == OP_strict_neq) && TAG(TOP) == JS_TAG_STRING &&
                (truth = equality_of_strings(PTR(TOP), text)) != UNKNOWN && release_shared(&TOP)) {
                truth ^= pc[5] == OP_strict_neq;
                pc += 6;
                stack--;
                goto use_truth;
            }
            JS_REF_COUNT(text)++;
            PUSH(5, tagged[STRING_AT] | (uintptr_t)text)
        }

        case OP_drop: REPLACE(1, -1, TOP, 0)
        case OP_nip: POP_INTO(1, SECOND)
        case OP_dup:
            if (IS_SMALL_CASE(pc) && TAG(TOP) == JS_TAG_INT) {
                int value = INT(TOP);
                while (!(truth = value == get_i8(pc + 2)) && pc[4] == OP_if_true8 && IS_SMALL_CASE(pc + 6))
                    pc += 6;
                pc += 4;
                goto use_truth;
            }
            /* an assignment as a statement */
            if (pc[1] == OP_put_loc_check && pc[4] == OP_drop) {
                place = &locals[get_u16(pc + 2)];
                if (TAG(*place) != JS_TAG_UNINITIALIZED)
                    POP_INTO(5, *place)
            }
            /* `&&` and `||` */
            if ((pc[1] == OP_if_false8 || pc[1] == OP_if_true8) && (truth = truth_of(&TOP)) != UNKNOWN) {
                pc++;
                goto use_truth;
            }
            PUSH_COPY(1, TOP)
        case OP_dup2:
            copy_value(&FREE_SLOT, &SECOND);
            stack++;
            PUSH_COPY(1, SECOND)
        case OP_swap: {
            JSValue top = TOP;
            TOP = SECOND;
            SECOND = top;
            NEXT(1, 0)
        }
        case OP_insert2:
            copy_value(&FREE_SLOT, &TOP);
            TOP = SECOND;
            SECOND = FREE_SLOT;
            NEXT(1, 1)
        case OP_insert3:
            copy_value(&FREE_SLOT, &TOP);
            TOP = SECOND;
            SECOND = THIRD;
            THIRD = FREE_SLOT;
            NEXT(1, 1)
        case OP_perm3: {
            JSValue second = SECOND;
            SECOND = THIRD;
            THIRD = second;
            NEXT(1, 0)
        }

        NUMBERED_VARIABLES(0)
        NUMBERED_VARIABLES(1)
        NUMBERED_VARIABLES(2)
        NUMBERED_VARIABLES(3)
        VARIABLE(loc8, 2, locals[pc[1]])
        VARIABLE(loc, 3, locals[get_u16(pc + 1)])
        VARIABLE(arg, 3, args[get_u16(pc + 1)])
        VARIABLE(var_ref, 3, *call->var_refs[get_u16(pc + 1)]->pvalue)
        case OP_get_loc0_loc1:
            copy_value(&FREE_SLOT, &locals[0]);
            stack++;
            PUSH_COPY(1, locals[1])
        case OP_set_loc_uninitialized:
            /* a block starts with one for each of its variables */
            for (; pc[3] == OP_set_loc_uninitialized && !IS_COUNTED(TAG(locals[get_u16(pc + 1)])); pc += 3)
                locals[get_u16(pc + 1)] = tagged[UNINITIALIZED_AT];
            REPLACE(3, 0, locals[get_u16(pc + 1)], tagged[UNINITIALIZED_AT])
        case OP_get_loc_check: ONCE_INITIALIZED(PUSH_COPY, &locals[get_u16(pc + 1)])
        case OP_get_var_ref_check: ONCE_INITIALIZED(PUSH_COPY, call->var_refs[get_u16(pc + 1)]->pvalue)
        case OP_put_loc_check: ONCE_INITIALIZED(POP_INTO, &locals[get_u16(pc + 1)])
        case OP_put_var_ref_check: ONCE_INITIALIZED(POP_INTO, call->var_refs[get_u16(pc + 1)]->pvalue)

        case OP_get_length:
            if (TAG(TOP) == JS_TAG_STRING)
                REPLACE(1, 0, TOP, js_int32(((JSString *)PTR(TOP))->len))
            NEED(TAG(TOP) == JS_TAG_OBJECT && ((JSObject *)PTR(TOP))->class_id == JS_CLASS_ARRAY);
            REPLACE(1, 0, TOP, ((JSObject *)PTR(TOP))->prop[0].u.value)
        case OP_get_field:
            NEED(TAG(TOP) == JS_TAG_OBJECT && (place = find_field(PTR(TOP), get_u32(pc + 1))));
            REPLACE_WITH_COPY(5, 0, TOP, *place)
        case OP_get_field2: {
            JSAtom atom = get_u32(pc + 1);
            JSObject *p = PTR(TOP);
            if (TAG(TOP) != JS_TAG_OBJECT) {
                NEED(TAG(TOP) == JS_TAG_STRING && atom != JS_ATOM_length && !__JS_AtomIsTaggedInt(atom));
                p = PTR(call->ctx->class_proto[JS_CLASS_STRING]);
            }
            NEED(place = find_field(p, atom));
            PUSH_COPY(5, *place)
        }
        case OP_put_field: {
            NEED(TAG(SECOND) == JS_TAG_OBJECT);
            JSProperty *property;
            JSShapeProperty *found = find_own_property(&property, PTR(SECOND), get_u32(pc + 1));
            NEED(found && (found->flags & (JS_PROP_TMASK | JS_PROP_WRITABLE | JS_PROP_LENGTH)) == JS_PROP_WRITABLE);
            NEED(release_shared(&SECOND));
            REPLACE(5, -2, property->u.value, TOP)
        }
        case OP_get_array_el:
            NEED(place = find_element(&SECOND, &TOP));
            REPLACE_WITH_COPY(1, -1, SECOND, *place)
        case OP_get_array_el2:
            NEED(place = find_element(&SECOND, &TOP));
            copy_value(&TOP, place);
            NEXT(1, 0)
        case OP_put_array_el:
            NEED((place = find_element(&THIRD, &SECOND)) && release_shared(&THIRD));
            REPLACE(1, -3, *place, TOP)
        case OP_to_propkey2:
            NEED(TAG(SECOND) == JS_TAG_OBJECT);
            /* fall through */
        case OP_to_propkey:
            NEED(TAG(TOP) == JS_TAG_INT || TAG(TOP) == JS_TAG_STRING);
            NEXT(1, 0)
        case OP_call_method: {
            NEED(get_u16(pc + 1) == 1);
            int code = char_code_of(&THIRD, &SECOND, &TOP);
            NEED(code != UNKNOWN && release_shared(&SECOND));
            REPLACE(3, -2, THIRD, js_int32(code))
        }

        case OP_add: ARITHMETIC(+, true)
        case OP_sub: ARITHMETIC(-, true)
        /* zero may have a sign */
        case OP_mul: ARITHMETIC(*, result != 0 || (INT(SECOND) | INT(TOP)) >= 0)
        case OP_mod:
            NEED(INT(SECOND) >= 0 && INT(TOP) > 0);
            ON_INTS(a % b)
        case OP_and: ON_INTS(a & b)
        case OP_or: ON_INTS(a | b)
        case OP_xor: ON_INTS(a ^ b)
        case OP_shl: ON_INTS((uint32_t)a << (b & 31))
        case OP_sar: ON_INTS(a >> (b & 31))
        case OP_shr:
            NEED(INT(SECOND) >= 0 || (INT(TOP) & 31));
            ON_INTS((uint32_t)a >> (b & 31))
        case OP_inc:
            NEED(IS_INT_BELOW_MAX(TOP));
            TOP = js_int32(INT(TOP) + 1);
            NEXT(1, 0)
        case OP_dec:
            NEED(IS_INT_ABOVE_MIN(TOP));
            TOP = js_int32(INT(TOP) - 1);
            NEXT(1, 0)
        case OP_post_inc:
            NEED(IS_INT_BELOW_MAX(TOP));
            /* `i++` as a statement */
            if (pc[1] == OP_put_loc_check && pc[4] == OP_drop && TAG(locals[get_u16(pc + 2)]) == JS_TAG_INT) {
                locals[get_u16(pc + 2)] = js_int32(INT(TOP) + 1);
                NEXT(5, -1)
            }
            PUSH(1, js_int32(INT(TOP) + 1))
        case OP_post_dec:
            NEED(IS_INT_ABOVE_MIN(TOP));
            PUSH(1, js_int32(INT(TOP) - 1))
        case OP_inc_loc:
            place = &locals[pc[1]];
            NEED(IS_INT_BELOW_MAX(*place));
            *place = js_int32(INT(*place) + 1);
            NEXT(2, 0)

        case OP_lt: COMPARE(<)
        case OP_lte: COMPARE(<=)
        case OP_gt: COMPARE(>)
        case OP_gte: COMPARE(>=)
        case OP_eq: EQUALITY(false, false)
        case OP_neq: EQUALITY(false, true)
        case OP_strict_eq: EQUALITY(true, false)
        case OP_strict_neq: EQUALITY(true, true)
        case OP_lnot:
            NEED((truth = truth_of(&TOP)) != UNKNOWN);
            TEST(!truth)
        case OP_typeof: {
            JSAtom name = name_of_type(&TOP);
            NEED(name != JS_ATOM_NULL);
            JSString *text = call->ctx->rt->atom_array[name];
            JS_REF_COUNT(text)++;
            REPLACE(1, 0, TOP, tagged[STRING_AT] | (uintptr_t)text)
        }
        case OP_is_null: TEST(TAG(TOP) == JS_TAG_NULL)
        case OP_is_undefined: TEST(TAG(TOP) == JS_TAG_UNDEFINED)
        case OP_is_undefined_or_null: TEST(IS_NULLISH(TAG(TOP)))

        case OP_goto8: NEXT(1 + get_i8(pc + 1), 0)
        case OP_goto16: NEXT(1 + get_i16(pc + 1), 0)
        case OP_goto: NEXT(1 + get_i32(pc + 1), 0)
        case OP_if_false8: BRANCH(false, 2, get_i8(pc + 1))
        case OP_if_true8: BRANCH(true, 2, get_i8(pc + 1))
        case OP_if_false: BRANCH(false, 5, get_i32(pc + 1))
        case OP_if_true: BRANCH(true, 5, get_i32(pc + 1))

        release_two:
            NEED(release_shared(&TOP));
            if (!release_shared(&SECOND))
                REPLACE(1, -1, SECOND, tagged[truth])
            pc++;
            stack -= 2;
        /* A test is mostly followed by a jump, which then takes no turn of the loop. */
        use_truth:
            if (*pc == OP_if_false8)
                JUMP_IF(!truth, 2, get_i8(pc + 1))
            if (*pc == OP_if_true8)
                JUMP_IF(truth, 2, get_i8(pc + 1))
            if (*pc == OP_if_false)
                JUMP_IF(!truth, 5, get_i32(pc + 1))
            if (*pc == OP_if_true)
                JUMP_IF(truth, 5, get_i32(pc + 1))
            PUSH(0, tagged[truth])
        }
        return (Stop){ pc, (uintptr_t)&FREE_SLOT }.both;
    }
}
