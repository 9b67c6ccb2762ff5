use super::*;

/// A variable's number, and the value that it should have.
type Wish = (usize, bool);

fn is_satisfiable(variables: usize, clauses: &[Vec<Wish>], assumed: &[Wish]) -> bool {
    (0..1u32 << variables).any(|values| {
        let holds = |&(variable, value): &Wish| (values >> variable & 1 == 1) == value;
        assumed.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

#[test]
fn answers_models_and_cores_agree_with_trying_every_assignment() {
    const VARIABLES: usize = 12;
    let (mut rng, mut answers) = (fastrand::Rng::with_seed(6), [0; 2]);
    let mut wishes = |len| -> Vec<Wish> {
        (0..rng.usize(len)).map(|_| (rng.usize(..VARIABLES), rng.bool())).collect()
    };
    for _ in 0..100 {
        let mut solver = Solver::new(&Control::new()).unwrap();
        let variables: Vec<_> = (0..VARIABLES).map(|_| solver.variable()).collect();
        let literal = |&(at, value): &Wish| if value { variables[at] } else { -variables[at] };
        let mut clauses = Vec::new();
        for _ in 0..30 {
            for _ in 0..4 {
                clauses.push(wishes(3..6));
                solver.add(clauses[clauses.len() - 1].iter().map(literal));
            }
            let mut assumed = wishes(0..5);
            let answer = solver.solve(assumed.iter().map(literal), u64::MAX).unwrap();
            answers[usize::from(answer)] += 1;
            if answer {
                let holds = |wish| solver.holds(literal(wish));
                assert!(assumed.iter().all(holds));
                assert!(clauses.iter().all(|clause| clause.iter().any(holds)));
            } else {
                assumed.retain(|wish| solver.failed(literal(wish)));
                assert!(!is_satisfiable(VARIABLES, &clauses, &assumed), "{clauses:?}");
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 500), "{answers:?}");
}

#[test]
fn eight_pigeons_fit_in_eight_holes_and_no_fewer() {
    let mut solver = Solver::new(&Control::new()).unwrap();
    let holes: Vec<Vec<_>> = (0..8).map(|_| (0..8).map(|_| solver.variable()).collect()).collect();
    for pigeon in 0..8 {
        solver.add(holes.iter().map(|hole| hole[pigeon]));
        for hole in &holes {
            hole[..pigeon].iter().for_each(|&other| solver.add([-other, -hole[pigeon]]));
        }
    }
    let one_closed = holes[0].iter().map(|&taken| -taken);
    assert_eq!(solver.solve(one_closed.clone(), 10), None);
    assert_eq!(solver.solve(one_closed.clone(), u64::MAX), Some(false));
    assert!(one_closed.into_iter().all(|assumption| solver.failed(assumption)));
    assert_eq!(solver.solve([].into_iter(), u64::MAX), Some(true));
}
