//! The binary, driven by two client libraries as their own users drive it.
#![cfg(feature = "cli")]

const BINARY: &str = env!("CARGO_BIN_EXE_smt-lra");

/// Turns on `:print-success`, and reads a reply to every command.
mod easy_smt_client {
    use std::io;

    use easy_smt::{Context, ContextBuilder, Response, SExpr};

    /// A solver that knows a real `x`.
    fn start() -> io::Result<(Context, SExpr)> {
        let mut context = ContextBuilder::new().solver(super::BINARY).build()?;
        context.set_option(":produce-unsat-cores", context.true_())?;
        context.set_logic("QF_LRA")?;
        let x = context.declare_const("x", context.real_sort())?;
        Ok((context, x))
    }

    #[test]
    fn reads_exact_values_and_a_model() -> io::Result<()> {
        let (mut context, x) = start()?;
        let triple = context.times(context.numeral(3), x);
        context.assert(context.eq(triple, context.negate(context.numeral(1))))?;
        assert_eq!(context.check()?, Response::Sat);
        let values = context.get_value(vec![x, triple])?;
        let shown = |(term, value)| (term, context.display(value).to_string());
        let values: Vec<_> = values.into_iter().map(shown).collect();
        assert_eq!(values, [(x, "(- (/ 1.0 3.0))".into()), (triple, "(- 1.0)".into())]);
        let model = context.get_model()?;
        assert_eq!(context.display(model).to_string(), "((define-fun x () Real (- (/ 1.0 3.0))))");
        context.exit()
    }

    #[test]
    fn pushes_and_pops() -> io::Result<()> {
        let (mut context, x) = start()?;
        context.assert(context.gt(x, context.numeral(5)))?;
        for bound in 0..10 {
            context.push()?;
            let y = context.declare_const("y", context.real_sort())?;
            context.assert(context.lte_many([x, y, context.numeral(bound)]))?;
            assert_eq!(context.check()?, if bound > 5 { Response::Sat } else { Response::Unsat });
            context.pop()?;
        }
        Ok(())
    }

    #[test]
    fn reads_a_core_under_assumptions() -> io::Result<()> {
        let (mut context, x) = start()?;
        let p = context.declare_const("p", context.bool_sort())?;
        context.assert(context.imp(p, context.lt(x, context.numeral(1))))?;
        context.assert(context.named("low", context.gt(x, context.numeral(2))))?;
        context.assert(context.named("high", context.lt(x, context.numeral(9))))?;
        assert_eq!(context.check_assuming([p])?, Response::Unsat);
        let core = context.get_unsat_core()?;
        assert_eq!(context.display(core).to_string(), "(low)");
        assert_eq!(context.check_assuming([context.not(p)])?, Response::Sat);
        Ok(())
    }

    #[test]
    fn goes_on_after_a_refused_assertion() -> io::Result<()> {
        let (mut context, x) = start()?;
        let refusal = context.assert(context.lt(context.times(x, x), context.numeral(0)));
        assert!(refusal.is_err_and(|error| error.to_string().contains("linear")));
        assert_eq!(context.check()?, Response::Sat);
        Ok(())
    }
}

/// Takes the binary for Z3, so starts it with `-in -smt2`.
mod rsmt2_client {
    use rsmt2::parse::{ExprParser, IdentParser, ModelParser, SymParser, ValueParser};
    use rsmt2::{Logic, SmtConf, SmtRes, Solver};

    /// Keeps each part of a reply as text.
    #[derive(Clone, Copy)]
    struct Text;

    impl IdentParser<String, String, &str> for Text {
        fn parse_ident(self, text: &str) -> SmtRes<String> {
            Ok(text.into())
        }

        fn parse_type(self, text: &str) -> SmtRes<String> {
            Ok(text.into())
        }
    }

    impl ModelParser<String, String, String, &str> for Text {
        fn parse_value(
            self,
            text: &str,
            _name: &String,
            _parameters: &[(String, String)],
            _sort: &String,
        ) -> SmtRes<String> {
            Ok(text.into())
        }
    }

    impl ValueParser<String, &str> for Text {
        fn parse_value(self, text: &str) -> SmtRes<String> {
            Ok(text.into())
        }
    }

    impl ExprParser<String, (), &str> for Text {
        fn parse_expr(self, text: &str, (): ()) -> SmtRes<String> {
            Ok(text.into())
        }
    }

    impl SymParser<String, &str> for Text {
        fn parse_sym(self, text: &str) -> SmtRes<String> {
            Ok(text.into())
        }
    }

    /// A solver that knows a real `x`.
    fn start(configure: impl FnOnce(&mut SmtConf)) -> SmtRes<Solver<Text>> {
        let mut configuration = SmtConf::z3(super::BINARY);
        configure(&mut configuration);
        let mut solver = configuration.spawn(Text)?;
        solver.set_logic(Logic::QF_LRA)?;
        solver.declare_const("x", "Real")?;
        Ok(solver)
    }

    #[test]
    fn reads_exact_values_and_a_model() -> SmtRes<()> {
        let mut solver = start(SmtConf::models)?;
        solver.define_fun("twice", [("a", "Real")], "Real", "(+ a a)")?;
        solver.assert("(= (twice x) 1)")?;
        assert!(solver.check_sat()?);
        assert_eq!(solver.get_model_const()?, [("x".into(), "Real".into(), "(/ 1.0 2.0)".into())]);
        assert_eq!(
            solver.get_values(["(- (twice x))"])?,
            [("(- (twice x))".into(), "(- 1.0)".into())]
        );
        solver.kill()
    }

    #[test]
    fn pushes_pops_and_resets_with_or_without_acknowledgements() -> SmtRes<()> {
        for acknowledged in [false, true] {
            let mut solver = start(|configuration| configuration.set_check_success(acknowledged))?;
            solver.assert("(> x 5)")?;
            for bound in 0..10 {
                solver.push(1)?;
                solver.assert(format!("(<= x {bound})"))?;
                assert_eq!(solver.check_sat()?, bound > 5);
                solver.pop(1)?;
            }
            solver.reset()?;
            // By the standard, `reset` also turns `:print-success` off.
            if acknowledged {
                solver.print_success()?;
            }
            solver.declare_const("x", "Bool")?;
            solver.assert("x")?;
            assert!(solver.check_sat()?);
        }
        Ok(())
    }

    #[test]
    fn switches_assertions_with_activation_literals() -> SmtRes<()> {
        let mut solver = start(|_| {})?;
        let (low, high) = (solver.get_actlit()?, solver.get_actlit()?);
        solver.assert_act(&low, "(< x 1)")?;
        solver.assert_act(&high, "(> x 1)")?;
        assert!(!solver.check_sat_act([&low, &high])?);
        solver.de_actlit(low)?;
        assert!(solver.check_sat_act([&high])?);
        Ok(())
    }

    #[test]
    fn reads_a_core() -> SmtRes<()> {
        let mut solver = start(SmtConf::unsat_cores)?;
        for (name, formula) in [("a", "(> x 2)"), ("b", "(> x 0)"), ("c", "(< x 1)")] {
            solver.named_assert(name, formula)?;
        }
        assert!(!solver.check_sat()?);
        assert_eq!(solver.get_unsat_core()?, ["a", "c"]);
        Ok(())
    }
}
